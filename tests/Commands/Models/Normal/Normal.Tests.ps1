Describe 'Invoke-NormalMcmc' {
    BeforeAll {
        . "$PSScriptRoot/../../Common.ps1"
        $michelson = Get-BayesDataSet michelson
        $fit = $michelson | Invoke-NormalMcmc -Property Speed -Seed 1
    }

    It "matches the closed form on Michelson's data" {
        $mu, $sigma = $fit | Get-BayesEstimate
        $fit.Mu | Assert-Near 852.4 (4 * $mu.Mcse)
        $fit.Sigma | Assert-Near 80.0269193547 (4 * $sigma.Mcse)
        $fit.MuAcceptance | Assert-Near 0.4 0.1
        $fit.SigmaAcceptance | Assert-Near 0.4 0.1
        $fit.Observations | Should -Be 100
        $fit.Converged | Should -BeTrue
    }

    It 'gives one answer from rows, bare values, an array and a file' {
        $michelson | Export-Csv TestDrive:/speeds.csv
        ($michelson.Speed | Invoke-NormalMcmc -Seed 1).Mu | Should -Be $fit.Mu
        (Invoke-NormalMcmc -InputObject $michelson.Speed -Seed 1 -ThrottleLimit 1).Mu | Should -Be $fit.Mu
        (Invoke-NormalMcmc TestDrive:/speeds.csv -Property speed -Seed 1).Mu | Should -Be $fit.Mu
    }

    It 'reports the seed that it drew' {
        $first = $michelson.Speed | Invoke-NormalMcmc
        ($michelson.Speed | Invoke-NormalMcmc -Seed $first.Seed -WarningAction Ignore).Sigma | Should -Be $first.Sigma
    }

    It 'composes with the standard commands' {
        $michelson | ConvertTo-Csv | ConvertFrom-Csv | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1 |
            Where-Object Converged | Sort-Object Mu | Export-Csv TestDrive:/means.csv
        (Import-Csv TestDrive:/means.csv).Group | Should -Be 4, 5, 3, 2, 1
        ($fit | ConvertTo-Json | ConvertFrom-Json).PSObject.Properties.Value | Where-Object { $null -ne $_ } |
            Should -BeOfType ValueType
    }

    It 'fits a group alike whatever the order of the groups' {
        $forwards = $michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 2
        $backwards = $michelson | Sort-Object Experiment -Descending -Stable |
            Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 2 -ThrottleLimit 1
        $backwards[4..0].Mu | Should -Be $forwards.Mu
    }

    It 'goes on past a group that has no posterior' {
        $rows = @($michelson | Where-Object Experiment -LE 2) + [pscustomobject]@{ Experiment = 'lone'; Speed = 800 }
        $fits = $rows |
            Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1 -ErrorAction SilentlyContinue `
                -ErrorVariable failures
        $fits.Group | Should -Be 1, 2
        "$failures" | Should -BeLike "Group 'lone': No posterior exists for 1 value*"
    }

    It 'carries its sums across batches, and warns once of missing values' {
        $values = @('NA') + @(1..100000) + @($null)
        $long = $values | Invoke-NormalMcmc -Seed 1 -WarningAction SilentlyContinue -WarningVariable warnings
        $long.Observations | Should -Be 100000
        $long.Mu | Assert-Near 50000.5 (4 * ($long | Get-BayesEstimate -Parameter Mu).Mcse)
        $warnings | Should -HaveCount 1
    }

    It 'shows the digits that matter at <Name>' -ForEach @(
        @{ Name = 'an offset of 1e10'; Offset = 1e10; Scale = 1; Shown = '10000000852\.\d ' }
        @{ Name = 'a scale of 1e-12'; Offset = 0; Scale = 1e-12; Shown = '8\.52\de-10 ' }
    ) {
        $moved = $michelson.Speed | ForEach-Object { $Offset + $Scale * $_ } | Invoke-NormalMcmc -Seed 1
        # The two fits are independent, so they differ by √2 Monte Carlo errors.
        $muError, $sigmaError = ($fit | Get-BayesEstimate).Mcse | ForEach-Object { [math]::Sqrt(2) * $_ }
        ($moved.Mu - $Offset) / $Scale | Assert-Near $fit.Mu (4 * $muError)
        $moved.Sigma / $Scale | Assert-Near $fit.Sigma (4 * $sigmaError)
        $moved | Out-String -Width 100 | Should -Match $Shown
        $moved | Get-BayesEstimate | Out-String -Width 100 | Should -Match $Shown
        $moved | Get-BayesDraw | Select-Object -First 1 | Out-String | Should -Match '\d\.\d{4}'
    }

    It 'warns when rounding swallows the uncertainty in Mu' {
        $null = (1e10, (1e10 + 2e-6), (1e10 + 4e-6)) * 100 |
            Invoke-NormalMcmc -Seed 1 -WarningAction SilentlyContinue -WarningVariable warnings
        "$warnings" | Should -BeLike '*Subtract that offset*'
    }

    It 'explains each stage of warm-up' {
        $lines = $michelson.Speed | Invoke-NormalMcmc -Seed 1 -Chains 2 -Warmup 2000 -Verbose 4>&1 |
            Where-Object { $_ -is [Management.Automation.VerboseRecord] }
        $lines.Message -match '^Chain \d, stage \d: acceptance Mu .*scales' | Should -HaveCount 4
    }

    It 'uses proper priors, which make two values enough' {
        (1, 2 | Invoke-NormalMcmc -MuPrior 0, 0.001 -SigmaPrior 5 -Seed 1).Mu | Assert-Near 0 0.001
    }

    It 'says what to change when there are too few draws' {
        ($michelson.Speed |
            Invoke-NormalMcmc -Draws 20 -Seed 1 -WarningAction SilentlyContinue -WarningVariable warnings).Converged |
            Should -BeFalse
        "$warnings" | Should -BeLike '*below 400*Try -Draws*'
    }

    It 'refuses with <Id>: <Message>' -ForEach @(
        @{ Id = 'TooFewValues'; Message = '*No posterior exists*'; Command = { 1, 2 | Invoke-NormalMcmc } }
        @{ Id = 'NoVariation'; Message = '*all 5 values equal*'; Command = { , 0.1 * 5 | Invoke-NormalMcmc } }
        @{ Id = 'NotANumber'; Message = '*Row 2*broken*'; Command = { '1', 'broken', '3' | Invoke-NormalMcmc } }
        @{ Id = 'NoRows'; Message = '*no rows*'; Command = { @() | Invoke-NormalMcmc } }
        @{
            Id = 'NoRows'; Message = '*lacks a value*'; Command = { 'NA', '' | Invoke-NormalMcmc -WarningAction Ignore }
        }
        @{
            Id = 'ColumnNotChosen'; Message = '*-Property*'
            Command = { Get-BayesDataSet michelson | Invoke-NormalMcmc }
        }
        @{ Id = 'InvalidPrior'; Message = '*two numbers*'; Command = { 1..5 | Invoke-NormalMcmc -MuPrior 3 } }
        @{ Id = 'InvalidPrior'; Message = '*-SigmaPrior*'; Command = { 1..5 | Invoke-NormalMcmc -SigmaPrior 0 } }
    ) {
        $Command | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }
}
