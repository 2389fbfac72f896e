BeforeAll {
    . "$PSScriptRoot/../Specimens.ps1"
    $fits = @{}
    'Normal', 'Categorical', 'Species' | ForEach-Object { $fits[$_] = New-SpecimenFit $_ }
    $all = @($fits.Values | ForEach-Object { $_ })
    $fits.Normal | Export-BayesFit TestDrive:/normal.json
    $text = Get-Content TestDrive:/normal.json -Raw
}

Describe 'Export-BayesFit and Import-BayesFit' {
    It 'keep a mix of fits in order, and give the same report from them' {
        $all | Export-BayesFit TestDrive:/all.json
        $all | Export-BayesReport TestDrive:/before.html
        Get-Item TestDrive:/all.json | Import-BayesFit | Export-BayesReport TestDrive:/after.html
        $before, $after = 'before', 'after' |
            ForEach-Object { (Get-Content "TestDrive:/$_.html" -Raw) -replace '\d\d:\d\d' }
        $after -ceq $before | Should -BeTrue
    }

    It 'keep just the rows that were chosen, in their order' {
        $fits.Categorical[2, 0] | Export-BayesFit TestDrive:/some.json
        (Import-BayesFit TestDrive:/some.json).Category | Should -Be $fits.Categorical[2, 0].Category
    }

    It 'open a file that was indented and saved as <_>' -ForEach 'utf8BOM', 'unicode' {
        $text | ConvertFrom-Json | ConvertTo-Json -Depth 20 | Set-Content TestDrive:/indented.json -Encoding $_
        (Import-BayesFit TestDrive:/indented.json).Mu | Should -Be $fits.Normal.Mu
    }

    It 'refuse a file that is <Fault>' -ForEach @(
        @{ Fault = 'cut off'; Id = 'FitFileDamaged'; Spoil = { $text.Substring(0, $text.Length - 40) } }
        @{ Fault = 'changed'; Id = 'FitFileDamaged'; Spoil = { $text -replace '"Draws":50', '"Draws":51' } }
        @{ Fault = 'newer'; Id = 'FitFileTooNew'; Spoil = { $text -replace '"FormatVersion":1', '"FormatVersion":2' } }
        @{
            Fault = 'of a kind that names a type'; Id = 'FitFileTooNew'
            Spoil = { $text -replace '"Kind":"Normal"', '"Kind":"System.IO.FileInfo"' }
        }
        @{ Fault = 'other JSON'; Id = 'NotAFitFile'; Spoil = { '{"Mu": 3}' } }
        @{ Fault = 'CSV'; Id = 'NotAFitFile'; Spoil = { "a,b`n1,2" } }
        @{ Fault = 'empty'; Id = 'NotAFitFile'; Spoil = { '' } }
    ) {
        & $Spoil | Set-Content TestDrive:/spoilt.json -NoNewline
        { Import-BayesFit TestDrive:/spoilt.json } | Should -Throw -ErrorId "$Id,*" -ExpectedMessage '*spoilt.json*'
    }

    It 'leave the old file whole when the write fails' {
        $folder = New-Item TestDrive:/kept -ItemType Directory
        $path = "$folder/old.json"
        Set-Content $path 'old'
        { $fits.Species, ($fits.Normal | Select-Object Mu) | Export-BayesFit $path } |
            Should -Throw -ErrorId 'NotAFit,*'
        { @() | Export-BayesFit $path } | Should -Throw -ErrorId 'NoFits,*'
        { $fits.Species | Export-BayesFit $path -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        $fits.Species | Export-BayesFit $path -WhatIf
        Get-Content $path | Should -Be 'old'
        (Get-ChildItem $folder -Force).Name | Should -Be 'old.json'
    }

    It 'take a name with brackets literally, and pass the file on' {
        $file = $fits.Species | Export-BayesFit 'TestDrive:/plot[1].json' -PassThru
        ($file | Import-BayesFit).Species | Should -Be 225
    }
}

Describe 'Fits in other runspaces and processes' {
    BeforeAll {
        $module = (Get-Module BayesPS).ModuleBase
    }

    It 'come back from a job with the notes added there' {
        $back = Start-Job {
            Import-Module $using:module
            1..9 | Invoke-NormalMcmc -Seed 1 | Add-Member Site 'north' -PassThru
        } | Receive-Job -Wait -AutoRemoveJob
        $back.Site | Should -Be 'north'
        ($back | Get-BayesDraw).Mu | Should -Be (1..9 | Invoke-NormalMcmc -Seed 1 | Get-BayesDraw).Mu
    }

    It 'are usable when they were deserialised before the module was imported' {
        $fits.Species | Export-Clixml "$TestDrive/species.xml"
        $path = "$TestDrive/species.xml"
        $answers = Start-Job {
            $fit = Import-Clixml $using:path
            Import-Module $using:module
            ($fit | Get-BayesEstimate -Parameter Strength).Estimate
            (Get-SpeciesPrediction -Fit $fit -Additional 500).NewSpecies
            ($fit | Export-BayesFit "$using:path.json" -PassThru | Import-BayesFit).Species
        } | Receive-Job -Wait -AutoRemoveJob
        $answers | Should -Be $fits.Species.Strength, ($fits.Species |
            Get-SpeciesPrediction -Additional 500).NewSpecies, 225
    }

    It 'come back whole from ForEach-Object -Parallel' {
        $back = 1..3 | ForEach-Object -Parallel { Import-Module $using:module; 1..9 | Invoke-NormalMcmc -Seed $_ } |
            Sort-Object Seed
        ($back | Get-BayesEstimate).Estimate |
            Should -Be (1..3 | ForEach-Object { 1..9 | Invoke-NormalMcmc -Seed $_ } | Get-BayesEstimate).Estimate
    }

    It 'share one section of a report when their rows travelled apart' {
        $fits.Categorical | Export-Clixml TestDrive:/rows.xml
        Import-Clixml TestDrive:/rows.xml | Export-BayesFit TestDrive:/rows.json
        @((Get-Content TestDrive:/rows.json -Raw | ConvertFrom-Json).Fits).Count | Should -Be 1
    }

    It 'keep their saved form out of tables' {
        $fits.Species | ConvertTo-Csv | Should -Not -Match 'SavedFit'
        $fits.Species | ConvertTo-Json | Should -Not -Match 'SavedFit'
    }
}
