BeforeAll { $examples = "$PSScriptRoot/../../../../examples" }

Describe 'The examples of groups' {
    It 'TimingGate fails a script that is 20% slower, and passes one that is 3% slower' {
        # In place of the clock, each script says how many milliseconds it took.
        $run = {
            param([string[]] $Modules, [string] $Path)
            Import-Module $Modules
            $global:noise = [Random]::new(1)
            function global:Measure-Command([scriptblock] $Expression) {
                [timespan]::FromMicroseconds(1000 * (& $Expression) + $global:noise.Next(2000))
            }
            $containers = { 120 }, { 103 } |
                ForEach-Object { New-PesterContainer -Path $Path -Data @{ Old = { 100 }; New = $_ } }
            (Invoke-Pester -Container $containers -PassThru -Output None).Tests |
                ForEach-Object { "$($_.Result) $($_.ErrorRecord)" }
        }
        $modules = (Get-Module Pester).Path, (Get-Module BayesPS).ModuleBase
        $shell = [powershell]::Create().AddScript($run).AddArgument($modules).AddArgument(
            "$examples/TimingGate.Tests.ps1")
        try { $slow, $close = $shell.Invoke() } finally { $shell.Dispose() }
        $slow | Should -BeLike 'Failed The median is higher for new than for old by more than 5%*'
        $close | Should -Be 'Passed '
    }

    It "FlakyTests lists the flaky tests in a month's NUnit and JUnit files" {
        foreach ($day in 1..30) {
            $failed = [ordered] @{ steady = $false; rare = $day % 15 -eq 0; often = $day % 4 -eq 0 }
            $cases = foreach ($name in $failed.Keys) {
                if ($day % 2) { "<test-case fullname='Shop.$name' result='$($failed[$name] ? 'Failed' : 'Passed')' />" }
                else { "<testcase classname='Shop' name='$name'>$($failed[$name] ? '<failure />' : '')</testcase>" }
            }
            $text = $day % 2 ? "<test-run>$cases<test-case name='Shop.off' result='Skipped' /></test-run>" :
                "<testsuite>$cases</testsuite>"
            $null = New-Item "TestDrive:/month/$day/results.xml" -Value $text -Force
        }
        $flaky = & "$examples/FlakyTests.ps1" TestDrive:/month
        $flaky | ForEach-Object { "$($_.Group) $($_.Events)/$($_.Observations)" } |
            Should -Be 'Shop.often 7/30', 'Shop.rare 2/30'
        $flaky[1].Lower | Should -BeGreaterThan 0.01
    }

    It 'EndpointLatency finds the slower endpoint, and writes its report although the gate fails' {
        $rows = & "$examples/EndpointLatency.ps1" -ReportPath TestDrive:/passed.md
        ($rows | Where-Object Verdict -EQ Higher).Within | Should -Be '/search'
        { & "$examples/EndpointLatency.ps1" -ReportPath TestDrive:/failed.md -FailOn Higher } |
            Should -Throw -ErrorId 'GateFailed,*'
        'TestDrive:/failed.md' | Should -FileContentMatch '^\| /search \|.*\| Higher \|$'
    }
}
