BeforeDiscovery {
    . "$PSScriptRoot/../../Common.ps1"
    $absent = -not (Find-ExternalData pmagpy-fold.dat)
}

BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $folded = "$PSScriptRoot/../../../../examples/folded-sites.txt"
    $WarningPreference = 'SilentlyContinue'
    $test = Test-VmfFold -LiteralPath $folded -Seed 1
    $east = New-VmfSample 0, 55 -Kappa 60 -Count 15 -Seed 1 | Add-Member Strike 0 -PassThru
    $west = New-VmfSample 0, 55 -Kappa 60 -Count 15 -Seed 2 | Add-Member Strike 180 -PassThru
}

Describe 'Test-VmfFold' {
    It 'agrees with a search and a bootstrap in NumPy' {
        $test.Unfolding | Assert-Near 100.15876 0.002

        # An end of the interval from 1,000 resamples has a standard error of 0.5.
        $test.Lower | Assert-Near 89.25 2
        $test.Upper | Assert-Near 111.5 2
        $test.Verdict | Should -Be 'Positive'
    }

    It 'gives one answer by path, piped, and from the geographic columns of untilted rows' {
        (Import-BayesData -LiteralPath $folded | Test-VmfFold -Seed 1).Lower | Should -Be $test.Lower
        $untilted = Convert-VmfDirection -LiteralPath $folded -To TiltCorrected
        { $untilted | Test-VmfFold } | Should -Throw -ErrorId 'NotGeographic,*'
        $named = $untilted | Test-VmfFold -Declination GeographicDeclination -Inclination GeographicInclination -Seed 1
        $named.Lower | Assert-Near $test.Lower 0.002
    }

    It "reads PmagPy's four columns with no header" -Skip:$absent {
        (Test-VmfFold -Path (Find-ExternalData pmagpy-fold.dat) -Seed 1).Unfolding | Assert-Near 100.06904 0.002
    }

    It 'gives in its report a command that repeats it' {
        $first = $east + $west | Test-VmfFold -Dip 25.5 -Resamples 200
        $first | Export-BayesReport TestDrive:/fold.md
        $command = Get-Content TestDrive:/fold.md | Where-Object { $_ -like 'Test-VmfFold *' }
        $again = & ([scriptblock]::Create("`$east + `$west | $command"))
        $again.Lower, $again.Upper | Should -Be $first.Lower, $first.Upper
    }

    It 'draws the nets before and after' {
        $test | Export-BayesPlot TestDrive:/nets.svg -Kind Net
        Get-Content TestDrive:/nets.svg -Raw | Should -Match '(?s)Before unfolding.*k = 6.77.*After full.*k = 41.9'
    }

    It 'warns that few sites give too narrow an interval' {
        $null = $east[0..3] + $west[0..3] | Test-VmfFold -Dip 25 -Seed 1 -WarningVariable warnings
        $warnings[0] | Should -BeLike 'With only 8 sites*'
    }

    It 'names the cause where no test is possible' {
        { $east | Test-VmfFold -Dip 25 } | Should -Throw -ErrorId 'UniformBedding,*' -ExpectedMessage '*dip alike*'
        { $east + $west | Test-VmfFold -Dip 0 } | Should -Throw -ErrorId 'UniformBedding,*'
        { $east + $west | Test-VmfFold } | Should -Throw -ErrorId 'BeddingNotFound,*'
        { $east[0], $west[0] | Test-VmfFold -Dip 25 } | Should -Throw -ErrorId 'TooFewDirections,*'
        { $east | Test-VmfFold -Dip 25 -Strike 0 -DipDirection 90 } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }

    It 'goes on past a group whose beds dip alike' {
        $rows = @($east | Select-Object *, @{ Name = 'Unit'; Expression = { 'limb' } }) +
            @($east + $west | Select-Object *, @{ Name = 'Unit'; Expression = { 'fold' } })
        $tests = $rows | Test-VmfFold -Dip 25 -GroupBy Unit -ErrorAction SilentlyContinue -ErrorVariable failures
        $tests.Group | Should -Be 'fold'
        "$failures" | Should -BeLike "Group 'limb':*alike*"
    }
}
