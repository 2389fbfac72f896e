BeforeAll {
    $fit = 1..9 | Invoke-NormalMcmc -Seed 1 -Draws 20 -Warmup 20 -WarningAction SilentlyContinue

    function Get-Contents([string] $Folder) {
        Get-ChildItem -LiteralPath $Folder -File -Force |
            ForEach-Object { "$($_.Name): $([IO.File]::ReadAllText($_.FullName))" }
    }
}

Describe 'Writing a file' {
    BeforeEach {
        $folder = (New-Item (Join-Path $TestDrive (New-Guid)) -ItemType Directory).FullName
        $old = Join-Path $folder old.json
        Set-Content $old 'old' -NoNewline
    }

    It 'keeps the permissions, and leaves no other file' -Skip:$IsWindows {
        [IO.File]::SetUnixFileMode($old, 'UserRead, UserWrite, GroupRead')
        $fit | Export-BayesFit $old
        [IO.File]::GetUnixFileMode($old) | Should -Be ([IO.UnixFileMode] 'UserRead, UserWrite, GroupRead')
        (Import-BayesFit $old).Mu | Should -Be $fit.Mu
        Get-ChildItem $folder -Force | Should -HaveCount 1
    }

    It 'keeps a <_>' -ForEach 'SymbolicLink', 'HardLink' -Skip:$IsWindows {
        $link = New-Item "$folder/link.json" -ItemType $_ -Target $old
        $fit | Export-BayesFit $link
        (Get-Item $link).LinkType | Should -Be $_
        (Import-BayesFit $old).Mu | Should -Be $fit.Mu
        Get-ChildItem $folder -Force | Should -HaveCount 2
    }

    It 'follows a relative link from a linked folder to a file that is not there yet' -Skip:$IsWindows {
        $null = New-Item "$folder/real/inner" -ItemType Directory
        $null = [IO.Directory]::CreateSymbolicLink("$folder/alias", 'real/inner')
        $null = [IO.File]::CreateSymbolicLink("$folder/real/inner/link.json", '../new.json')
        $fit | Export-BayesFit "$folder/alias/link.json"
        (Import-BayesFit "$folder/real/new.json").Mu | Should -Be $fit.Mu
    }

    It 'replaces a read-only file only with -Force, and leaves it read-only' {
        (Get-Item $old).IsReadOnly = $true
        { $fit | Export-BayesFit $old } | Should -Throw -ErrorId 'FileIsReadOnly,*' -ExpectedMessage '*-Force*'
        { $fit | Export-BayesFit $old -Force -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        Get-Content $old | Should -Be old
        $fit | Export-BayesFit $old -Force
        (Import-BayesFit $old).Mu | Should -Be $fit.Mu
        (Get-Item $old).IsReadOnly | Should -BeTrue
    }

    It 'writes through a named pipe, which stays one' -Skip:$IsWindows {
        mkfifo "$folder/pipe.json"
        $reader = [Diagnostics.Process]::Start([Diagnostics.ProcessStartInfo]@{
                FileName = 'cat'; Arguments = 'pipe.json'; WorkingDirectory = $folder; RedirectStandardOutput = $true
            })
        try {
            $text = $reader.StandardOutput.ReadToEndAsync()
            $fit | Export-BayesFit "$folder/pipe.json" -NoClobber
            (Get-Item "$folder/pipe.json").UnixStat.ItemType | Should -Be NamedPipe
            ($text.Result | ConvertFrom-Json).FormatVersion | Should -Be 1
        }
        finally { $reader.Kill() }
    }

    It 'leaves whole a file that a reader keeps open' -Skip:(-not $IsWindows) {
        $reader = [IO.File]::OpenRead($old)
        try {
            { $fit | Export-BayesFit $old } | Should -Throw -ErrorId 'FileNotWritten,*' -ExpectedMessage '*has it open*'
        }
        finally { $reader.Dispose() }
        Get-Contents $folder | Should -Be 'old.json: old'
    }

    It 'passes on a file whose name looks like a pattern' {
        Set-Content "$folder/a1.json" 'another'
        $written = $fit | Export-BayesFit "$folder/a[1].json" -PassThru
        ($written | Import-BayesFit).Mu | Should -Be $fit.Mu
        $written | Remove-Item
        (Get-ChildItem $folder).Name | Should -Be 'a1.json', 'old.json'
    }
}

Describe 'A Markdown report and its pictures' {
    BeforeEach {
        $folder = (New-Item (Join-Path $TestDrive (New-Guid)) -ItemType Directory).FullName
        Set-Content "$folder/r-01.svg" 'old picture' -NoNewline
    }

    It 'are all covered by -NoClobber, -WhatIf and the need for -Force' {
        { $fit | Export-BayesReport "$folder/r.md" -NoClobber } |
            Should -Throw -ErrorId 'FileExists,*' -ExpectedMessage '*r-01.svg*'
        $fit | Export-BayesReport "$folder/r.md" -WhatIf
        (Get-Item "$folder/r-01.svg").IsReadOnly = $true
        { $fit | Export-BayesReport "$folder/r.md" } | Should -Throw -ErrorId 'FileIsReadOnly,*'
        Get-Contents $folder | Should -Be 'r-01.svg: old picture'
        "$($fit | Export-BayesReport "$folder/r.md" -Force -Verbose 4>&1)" | Should -BeLike '*r.md, r-01.svg, r-02.svg*'
    }

    It 'are put back when the last of them cannot be written' -Skip:$IsWindows {
        # A socket cannot be opened as a file, and by then the pictures have taken their places.
        $socket = [Net.Sockets.Socket]::new('Unix', 'Stream', 'Unspecified')
        $name = Join-Path ([IO.Path]::GetTempPath()) "$(Get-Random).sock"
        try {
            $socket.Bind([Net.Sockets.UnixDomainSocketEndPoint]::new($name))
            $null = [IO.File]::CreateSymbolicLink("$folder/r.md", $name)
            { $fit | Export-BayesReport "$folder/r.md" } |
                Should -Throw -ErrorId 'FileNotWritten,*' -ExpectedMessage '*no file was changed*'
        }
        finally { $socket.Dispose() }
        Remove-Item "$folder/r.md"
        Get-Contents $folder | Should -Be 'r-01.svg: old picture'
    }
}
