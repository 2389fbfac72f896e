BeforeDiscovery { . "$PSScriptRoot/../Common.ps1" }
BeforeAll {
    . "$PSScriptRoot/../Common.ps1"
    function New-Sample($Name, $Lines, $Encoding = 'utf8') {
        Set-Content -LiteralPath "$TestDrive/$Name" -Value $Lines -Encoding $Encoding
        "TestDrive:/$Name"
    }
}

Describe 'Import-BayesData' {
    It 'types each column' {
        $row = (Import-BayesData (New-Sample typed.csv 'Id,N,Big,Length,Done,Note', '007,1,3000000000,2,TRUE,NA',
            '010,2,1,2.5,FALSE,x'))[0]
        $row.Id | Should -BeExactly '007'
        $row.N | Should -BeOfType int
        $row.Big | Should -BeOfType long
        $row.Length | Should -BeOfType double
        $row.Done | Should -BeOfType bool
        $row.Note | Should -BeNull
    }

    It 'says what it guessed' {
        $said = Import-BayesData (New-Sample german.csv 'Woche 12', 'Probe;Länge', '1;12,5',
            '2;13,25' -Encoding 1252) -Verbose 4>&1 | Out-String
        'windows-1252', "';'", 'Line 2 of german.csv is the header', "'Länge' of german.csv uses decimal commas" |
            ForEach-Object { $said | Should -BeLike "*$_*" }
    }

    It 'takes the overrides as PowerShell users write them' {
        $path = New-Sample russian.txt 'junk', "Длина`t1", "Ширина`t2" -Encoding 1251
        $cyrillic = [Text.Encoding]::GetEncoding(1251)
        $rows = Import-BayesData $path -Skip 1 -Delimiter Tab -Header Name, N -Encoding $cyrillic
        $rows.Name | Should -Be 'Длина', 'Ширина'
        (Import-BayesData (New-Sample labels.txt 'elm', 'oak') -Header $false).Value | Should -Be 'elm', 'oak'
        { Import-BayesData $path -Delimiter ab } | Should -Throw -ErrorId 'InvalidDelimiter,*'
    }

    It 'reads piped files and paths, and goes on past a bad one' {
        $files = (New-Sample 'a[1].csv' 'N', '1'), (New-Sample b.csv 'N,M', '1,2,3', '1,2', '3,4'),
            (New-Sample c.csv 'N', '3')
        (Get-Item -LiteralPath $files | Import-BayesData -ErrorAction SilentlyContinue -ErrorVariable faults).N |
            Should -Be 1, 3
        $faults.FullyQualifiedErrorId | Should -BeLike 'RaggedRow,*'
        ($files[0] | Import-BayesData).N | Should -Be 1
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'AmbiguousNumber'; Lines = 'N', '"1,234"', '"2,345"' }
        @{ Id = 'NoRows'; Lines = 'Part,Length' }
    ) {
        { Import-BayesData (New-Sample bad.csv $Lines) } | Should -Throw -ErrorId "$Id,*" -ExpectedMessage '*bad.csv*'
    }

    It 'renames a column that PowerShell reserves' {
        (Import-BayesData (New-Sample reserved.csv 'PSObject,N', 'a,1')).PSObject_ | Should -Be 'a'
    }

    It 'lets go of the file when the pipeline stops early' {
        $path = Convert-Path (New-Sample early.csv (1..50))
        (Import-BayesData $path | Select-Object -First 1).Value | Should -Be 1
        [IO.File]::Open($path, 'Open', 'ReadWrite', 'None').Dispose()
    }
}

Describe '-Path' {
    It 'gives the result of a clean file' {
        $clean = 12.5, 13.25, -11.75, 1204.5 | Invoke-NormalMcmc -Seed 1 -WarningAction Ignore
        $path = New-Sample messy.csv 'sep=;', 'Shafts;;', 'Teil; Länge (mm) ;', 'a;12,5;', 'b;13,25;', ';;',
            'c;−11,75;', 'd;1.204,5;' -Encoding unicode
        (Invoke-NormalMcmc -Path $path -Property länge -Seed 1 -WarningAction Ignore).Mu | Should -Be $clean.Mu
    }

    It 'gives the line of a bad cell, and lists columns that it did not hold' {
        $path = New-Sample word.csv '# note', 'Run,Speed', '1,850', '', '2,fast', '3,900'
        { Invoke-NormalMcmc -Path $path -Property Speed } |
            Should -Throw -ExpectedMessage "Line 5 of word.csv, column 'Speed': 'fast'*"
        { Invoke-NormalMcmc -Path $path -Property Sped } | Should -Throw -ExpectedMessage '*Run, Speed.'
    }

    It 'pools files only if they have the columns in use' {
        $files = (New-Sample one.csv 'A,B', '1,1', '2,1', '4,1'), (New-Sample two.csv 'C;a', '1;2,5', '1;3,5', '1;7')
        (Invoke-NormalMcmc -Path $files -Property A -Seed 1).Observations | Should -Be 6
        { Invoke-NormalMcmc -Path $files -Property B -ErrorAction Stop } |
            Should -Throw -ErrorId 'ColumnsDiffer,*' -ExpectedMessage 'two.csv*one.csv*'
    }

    It 'refuses rows and a file together' {
        { 1..5 | Invoke-NormalMcmc -Path (New-Sample both.csv (1..5)) } | Should -Throw -ErrorId 'ConflictingInput,*'
    }

    It 'keeps a file headerless through Import-BayesData' {
        $path = New-Sample site.dat '12.4 48.2', '355.0 55.9', '3.8 61.0'
        (Import-BayesData $path | Measure-VmfDirection).Declination |
            Should -Be (Measure-VmfDirection -Path $path).Declination
    }

    It 'takes a published MagIC table as it is' -Skip:(-not (Find-ExternalData pmagpy-azores-sites.txt)) {
        $path = Find-ExternalData pmagpy-azores-sites.txt
        $rows = Get-Content $path | Select-Object -Skip 1 | ConvertFrom-Csv -Delimiter "`t"
        (Measure-VmfDirection -Path $path -WarningAction Ignore).Inclination |
            Should -Be ($rows | Measure-VmfDirection -WarningAction Ignore).Inclination
    }
}
