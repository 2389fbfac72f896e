# The posterior and formulas through the commands. North Carolina's values are those of an independent, long Monte Carlo
# run.
BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $counties = Get-BayesDataSet nc-sids | Select-Object *, @{ n = 'Zone'; e = { 'z' + [math]::Floor($_.Births) % 4 } }
    $births = @{ Exposure = 'Births' }
}

Describe '-Method Bayes' {
    BeforeAll { $fit = $counties | Invoke-SglmmFit -Formula 'Deaths ~ NonWhite' @births -Method Bayes -Seed 1 }

    It 'gives the exact posterior' {
        $fit.Method, $fit.Converged, $fit.Aic | Should -Be 'Bayes', $true, $null
        $slope, $variance, $range = $fit | Get-BayesEstimate -Parameter NonWhite, Variance, Range
        $slope.Estimate | Assert-Near 1.8069 (4 * $slope.Mcse + 0.005)
        $slope.StdDev | Assert-Near 0.316 0.016
        $variance.Median | Assert-Near 0.0661 0.006
        $range.Median | Assert-Near 39.35 4
        $fit.Range | Assert-Near $range.Median 1e-9
    }

    It 'averages a prediction over the parameters' {
        $place = @{ X = 250; Y = 3900; NonWhite = 0.6 } | Get-SglmmPrediction -Fit $fit -Threshold 0.003
        $place.Latent | Assert-Near -5.682 0.02
        $place.LatentStdDev | Assert-Near 0.198 0.014
        $place.Exceedance | Assert-Near 0.762 0.03
    }

    It 'expects the observed total, to a Poisson error' {
        $total = Get-SglmmPrediction -Fit $fit -Total -Weight Births -Seed 1
        $total.Total | Assert-Near 667 3
        $total.StdDev | Assert-Near ([math]::Sqrt(667)) 2
    }

    It 'gives an effect whose ratio is that of its draws' {
        $ratios = $fit | Get-BayesDraw | ForEach-Object { [math]::Exp(0.1 * $_.NonWhite) }
        ($fit | Get-RegressionEffect -Change 0.1).Ratio | Assert-Near ($ratios | Measure-Object -Average).Average 0.005
    }

    It 'is compared with a regression, and a likelihood fit is not' {
        $flat = $counties | Invoke-BayesRegression 'Deaths ~ 1' @births -Seed 1
        $best, $worst = $flat, $fit | Compare-BayesFit -WarningAction SilentlyContinue
        $best.Formula | Should -Be 'NonWhite + field(1.5)'
        $worst.Difference | Should -BeLessThan -20
        $laplace = $counties | Invoke-SglmmFit -Response Deaths @births
        { $flat, $laplace | Compare-BayesFit -ErrorAction Stop } | Should -Throw -ErrorId 'NotComparable,*'
    }

    It 'reports its priors, its chains and the command that repeats it' {
        $fit | Export-BayesReport "$TestDrive/bayes.md"
        $page = Get-Content "$TestDrive/bayes.md" -Raw
        $page | Should -Match 'credible intervals'
        $page | Should -Match 'largest R-hat'
        $page | Should -Match "-Formula 'Deaths ~ NonWhite'.* -Method Bayes.* -Seed 1"
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'OptionNotSupported'; Arguments = @{ Draws = 100 } }
        @{ Id = 'OptionNotSupported'; Arguments = @{ Prior = @{ Range = 'LogNormal(3, 1)' } } }
        @{ Id = 'ImproperPosterior'; Arguments = @{ Method = 'Bayes'; Prior = @{ Range = 'Flat' } } }
        @{ Id = 'InvalidPrior'; Arguments = @{ Method = 'Bayes'; Prior = @{ Range = 'Wide' } } }
    ) {
        { $counties | Invoke-SglmmFit -Response Deaths @births @Arguments -ErrorAction Stop } |
            Should -Throw -ErrorId "$Id,*"
    }
}

Describe '-Formula' {
    It 'is its columns, at new rows too' {
        $computed = $counties | Select-Object *, @{ n = 'Root'; e = { [math]::Sqrt($_.NonWhite) } }
        $plain = $computed | Invoke-SglmmFit -Response Deaths -Covariate Root, Zone @births
        $written = $counties |
            Invoke-SglmmFit -Family Poisson -Formula 'Deaths ~ sqrt(NonWhite) + Zone + offset(log(Births))'
        $written.LogLikelihood | Assert-Near $plain.LogLikelihood 1e-5
        $expected = ($computed[3] | Get-SglmmPrediction -Fit $plain).Mean
        ($counties[3] | Get-SglmmPrediction -Fit $written).Mean | Assert-Near $expected (1e-4 * $expected)
    }

    It 'predicts for a known group, for a new one, and without any' {
        $shifted = $counties | Select-Object X, Y, Zone, @{ n = 'Z'; e = { $_.NonWhite + [int]"$($_.Zone[1])" } }
        $fit = $shifted | Invoke-SglmmFit -Family Gaussian -Formula 'Z ~ (1 | Zone)' -WarningAction SilentlyContinue
        $first, $last, $new = 'z0', 'z3', 'other' | ForEach-Object { @{ X = 250; Y = 3900; Zone = $_ } } |
            Get-SglmmPrediction -Fit $fit
        $none = @{ X = 250; Y = 3900 } | Get-SglmmPrediction -Fit $fit
        $last.Latent - $first.Latent | Assert-Near 3 0.1
        $new.Latent | Assert-Near $none.Latent 1e-9
        $new.LatentStdDev | Should -BeGreaterThan $none.LatentStdDev
    }

    It 'states an interaction by average effects' {
        $counties | Invoke-SglmmFit -Formula 'Deaths ~ NonWhite * Zone' @births -WarningAction SilentlyContinue |
            Export-BayesReport "$TestDrive/formula.md"
        Get-Content "$TestDrive/formula.md" -Raw |
            Should -Match 'on average a rise of 0.1 in NonWhite multiplies the rate by 1.[12]'
    }

    It 'refuses <Formula>' -ForEach @(
        @{ Id = 'FormulaNotSupported'; Formula = 'Deaths ~ 0 + NonWhite' }
        @{ Id = 'FormulaNotSupported'; Formula = 'Deaths ~ (NonWhite | Zone)' }
        @{ Id = 'ColumnNotFound'; Formula = 'Deaths ~ Nonwite' }
        @{ Id = 'InvalidTransform'; Formula = 'Deaths ~ log(NonWhite - 0.1)' }
        @{ Id = 'ConflictingOptions'; Formula = 'Deaths ~ 1'; Arguments = @{ Covariate = 'NonWhite' } }
        @{ Id = 'OptionNotSupported'; Formula = 'Deaths ~ (1 | Zone)'; Arguments = @{ Method = 'Vecchia' } }
    ) {
        $more = $Arguments ?? @{}
        { $counties | Invoke-SglmmFit -Formula $Formula @births @more -ErrorAction Stop } |
            Should -Throw -ErrorId "$Id,*"
    }
}
