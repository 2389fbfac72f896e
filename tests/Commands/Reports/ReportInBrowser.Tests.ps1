BeforeAll {
    $browser = Get-Command chromium, chromium-browser, google-chrome, google-chrome-stable, chrome, msedge `
        -CommandType Application -ErrorAction Ignore | Select-Object -First 1
    $demo = & "$PSScriptRoot/../../../examples/Demo.ps1" -ReportPath "$TestDrive/demo.html" 3>&1

    # The report allows no script, so it is shown in frames of the widths wanted and measured from outside.
    function Measure-Layout($Report, $Widths) {
        $source = [Net.WebUtility]::HtmlEncode([IO.File]::ReadAllText($Report))
        $frames = $Widths |
            ForEach-Object { "<iframe style='width:${_}px;height:900px;border:0' srcdoc=`"$source`"></iframe>" }
        Set-Content "$TestDrive/frames.html" -Value "<!DOCTYPE html><meta charset=utf-8><body>$frames", @'
<script>
onload = () => {
  const layouts = [...document.querySelectorAll('iframe')].map(frame => {
    const page = frame.contentDocument, root = page.documentElement;
    page.querySelectorAll('details').forEach(part => part.open = true);
    const pictures = [...page.querySelectorAll('svg')], texts = [...page.querySelectorAll('svg text')], ids = [...page.querySelectorAll('[id]')].map(each => each.id);
    const outside = text => {
      const box = text.getBoundingClientRect(), frame = text.ownerSVGElement.getBoundingClientRect();
      return box.left < frame.left - 2 || box.right > frame.right + 2 || box.top < frame.top - 2 || box.bottom > frame.bottom + 2;
    };
    return {
      Sections: page.querySelectorAll('section').length,
      Pictures: pictures.length,
      Overflow: root.scrollWidth - root.clientWidth,
      SmallestText: Math.min(...texts.map(text => text.getAttribute('font-size') * text.ownerSVGElement.getScreenCTM().a)),
      CutLabels: texts.filter(outside).map(text => text.textContent),
      RaggedRows: [...page.querySelectorAll('tr')].filter(row => row.cells.length != row.closest('table').rows[0].cells.length).length,
      RepeatedIds: ids.length - new Set(ids).size,
      Requests: frame.contentWindow.performance.getEntriesByType('resource').length,
    };
  });
  document.body.textContent = JSON.stringify(layouts);
};
</script>
'@
        $flags = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
            '--disable-component-update', '--disable-sync'
        if ($IsLinux -and [Environment]::IsPrivilegedProcess) { $flags += '--no-sandbox' }
        $dom = & $browser @flags "--user-data-dir=$TestDrive/profile" --dump-dom `
            ([uri]::new("$TestDrive/frames.html", 'Absolute').AbsoluteUri) 2> "$TestDrive/browser.log"
        if ("$dom" -notmatch '<body>(\[.*\])\s*</body>') {
            throw "The browser measured nothing: $(Get-Content "$TestDrive/browser.log" -Tail 5)"
        }
        [Net.WebUtility]::HtmlDecode($Matches[1]) | ConvertFrom-Json
    }
}

Describe 'The demo' {
    It 'prints its analyses with no warning, and ends with its report' {
        $demo.Where({ $_ -is [Management.Automation.WarningRecord] }) | Should -BeNullOrEmpty
        "$demo" | Should -Match `
            '(?s)1\. .*852\.\d.*2\. .*Never.*3\. .*Discount.*4\. .*Kappa.*5\. .*NonWhite.*6\. .*Days.*7\. .*Year 1899.*8\. .*/search.*demo\.html$'
    }

    It 'has a report that reads in a browser on a phone and on a desktop' {
        if (-not $browser) { Set-ItResult -Skipped -Because 'no Chromium, Chrome or Edge is on the PATH' }
        $layouts = Measure-Layout "$TestDrive/demo.html" 375, 1200
        $layouts.Count | Should -Be 2
        foreach ($layout in $layouts) {
            $layout.Sections | Should -Be 11
            $layout.Pictures | Should -BeGreaterThan 20
            $layout.Overflow | Should -Be 0
            $layout.SmallestText | Should -BeGreaterThan 7.5
            $layout.CutLabels | Should -BeNullOrEmpty
            $layout.RaggedRows | Should -Be 0
            $layout.RepeatedIds | Should -Be 0
            $layout.Requests | Should -Be 0
        }
    }
}
