BeforeDiscovery {
    . "$PSScriptRoot/../../Common.ps1"
}

BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $sleep = Get-BayesDataSet sleep-study
    $looms = Get-BayesDataSet warp-breaks
    $quick = @{ Draws = 500; Seed = 1 }
    $warned = @{ WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue' }
    $fit = $sleep | Invoke-BayesRegression 'Reaction ~ Days + (Days | Subject)' -Seed 1

    # A long run's median and standard deviation. A median's Monte Carlo error is about 1.25 times a mean's.
    function Assert-Posterior([object] $Fit, [hashtable] $Expected) {
        $Fit.Converged | Should -BeTrue
        foreach ($name in $Expected.Keys) {
            $estimate = $Fit | Get-BayesEstimate -Parameter $name
            $estimate.Median | Assert-Near $Expected[$name][0] (7 * $estimate.Mcse)
            $estimate.StdDev | Assert-Near $Expected[$name][1] (7 * $estimate.Mcse)
        }
    }
}

Describe 'Invoke-BayesRegression' {
    It "matches Stan's posterior of the sleep study" {
        Assert-Posterior $fit @{
            Intercept                     = 251.462, 7.424
            Days                          = 10.462, 1.7025
            Sigma                         = 25.794, 1.5357
            'sd(Intercept|Subject)'       = 25.836, 6.742
            'sd(Days|Subject)'            = 6.2923, 1.4758
            'cor(Intercept,Days|Subject)' = 0.0711, 0.2696
        }
        $fit.Divergences | Should -Be 0
        $fit.Priors | Should -BeLike 'Intercept ~ Normal(298.508, 140.822); Days ~ Normal(0, 48.8915);*LKJ(2)'
    }

    It "matches Stan's posterior of <File>" -Skip:(-not (Find-ExternalData herds.csv)) -ForEach @(
        @{
            File     = 'herds.csv'
            Model    = @{ Formula = 'Cases ~ factor(Period) + (1 | Herd)'; Trials = 'Size' }
            Expected = @{ 'Period[4]' = -1.6079, 0.4343; 'sd(Intercept|Herd)' = 0.6969, 0.2102 }
        }
        @{
            File     = 'housing.csv'
            Model    = @{ Formula = 'Satisfaction ~ Influence + Contact'; Order = 'Low,Medium,High' }
            Expected = @{ 'Influence[Low]' = -1.2881, 0.1268; 'Cut[2]' = -0.4340, 0.1118 }
        }
        @{
            File     = 'veterans.csv'
            Model    = @{ Formula = 'Days ~ Karnofsky + Cell'; Family = 'LogNormal'; Censored = 'Alive' }
            Expected = @{ Karnofsky = 0.03745, 0.004971; Sigma = 1.0986, 0.0704 }
        }
    ) {
        Assert-Posterior (Invoke-BayesRegression @Model -LiteralPath (Find-ExternalData $File) -Seed 1) $Expected
    }

    It 'gives one answer from rows, text and a file, on any number of threads' {
        $sleep | Export-Csv TestDrive:/sleep.csv
        $model = @{ Formula = $fit.Formula; Seed = 1 }
        $piped = Import-Csv TestDrive:/sleep.csv | Invoke-BayesRegression @model -ThrottleLimit 1
        $piped.MinEss | Should -Be $fit.MinEss
        (Invoke-BayesRegression @model -Path TestDrive:/sleep.csv).MinEss | Should -Be $fit.MinEss
    }

    It 'takes an offset of a logarithm as an exposure' {
        $counties = Get-BayesDataSet nc-sids
        $exposed = $counties | Invoke-BayesRegression 'Deaths ~ NonWhite' -Exposure Births @quick
        $offset = $counties | Invoke-BayesRegression 'Deaths ~ NonWhite + offset(log(Births))' -Family Poisson @quick
        $exposed.Priors | Should -Be $offset.Priors
        $first, $second = $exposed, $offset | Get-RegressionPrediction -InputObject @{ NonWhite = 0.3; Births = 1e5 }
        $first.Mean | Assert-Near $second.Mean (0.01 * $second.Mean)
        foreach ($row in $first, $second) {
            $row.NextLower | Should -BeLessThan (1e5 * $row.Lower)
            $row.NextUpper | Should -BeGreaterThan (1e5 * $row.Upper)
            $row.NextUpper | Should -BeLessThan 300
        }
    }

    It 'says which outcome is the event, and lets -Event choose' {
        $later = $looms | Invoke-BayesRegression 'Wool ~ Breaks' @quick
        $chosen = $looms | Invoke-BayesRegression 'Wool ~ Breaks' -Event a @quick
        $later.Family, $later.Event, $chosen.Event | Should -Be 'Binomial', 'B', 'A'
        $down, $up = $later, $chosen | Get-BayesEstimate -Parameter Breaks
        $down.Estimate | Assert-Near (-$up.Estimate) (6 * $up.Mcse)
    }

    It 'fits each group, and goes on past one that cannot be fitted' {
        $model = @{ Formula = 'Reaction ~ Days'; GroupBy = 'Subject'; Seed = 1 }
        $fits = $sleep[0..20] | Invoke-BayesRegression @model -ErrorAction SilentlyContinue -ErrorVariable failures
        $fits.Group | Should -Be '308', '309'
        "$failures" | Should -BeLike "Group '310':*"
        ($fits | Get-RegressionPrediction -InputObject @{ Days = 3 }).Group | Should -Be '308', '309'
    }

    It 'gives group effects only when asked' {
        @($fit | Get-BayesEstimate).Count | Should -Be 6
        { Get-BayesEstimate $fit -Parameter 'Days|Subject[308]' } | Should -Throw '*-IncludeGroupEffect*'
        @($fit | Get-BayesEstimate -IncludeGroupEffect).Count | Should -Be 42
        $draws = $fit | Get-BayesDraw -IncludeGroupEffect -Parameter 'Days|Subject[308]' | Select-Object -First 500
        ($draws.'Days|Subject[308]' | Measure-Object -Average).Average | Assert-Near 9.2 0.7
    }

    It 'gives the shortest interval of a skewed posterior' {
        $central = $fit | Get-BayesEstimate -Parameter 'sd(Days|Subject)'
        $shortest = $fit | Get-BayesEstimate -Parameter 'sd(Days|Subject)' -Interval HighestDensity
        $shortest.Upper | Should -BeLessThan $central.Upper
        $shortest.Upper - $shortest.Lower | Should -BeLessThan ($central.Upper - $central.Lower)
        $values = ($fit | Get-BayesDraw -Parameter 'sd(Days|Subject)').'sd(Days|Subject)'
        (($values -ge $shortest.Lower) -le $shortest.Upper).Count | Assert-Near 9500 2
    }

    It 'gives the shortest interval of a result that draws on demand' {
        # The first category's posterior is Beta(1, 10), whose density falls from zero.
        $reports = @{ CategoryPrior = 1, 1; Report = @(2) * 9; ReportPrior = @(1, 0), @(0, 1); Seed = 1 }
        $shares = Get-DirichletPosteriorMean @reports | Get-BayesEstimate -Interval HighestDensity
        $shares[0].Lower | Assert-Near 0 0.001
        $shares[0].Upper | Assert-Near (1 - [math]::Pow(0.05, 0.1)) 0.013
        $shares[1].Upper | Assert-Near 1 0.001
    }

    It 'warns of <Name>' -ForEach @(
        @{ Name = 'separation'; Formula = 'High ~ X'; Warning = '*separated by X*' }
        @{ Name = 'a dependent column'; Formula = 'Y ~ X + I(2 * X)'; Warning = '*I(2*X) (it depends on X)*' }
        @{ Name = 'two numbers taken as outcomes'; Formula = 'Two ~ X'; Warning = "'Two' has only two values*" }
        @{ Name = 'missing values'; Formula = 'Y ~ Gap'; Warning = '*1 row*' }
        @{ Name = 'a default prior that fights the data'; Formula = 'I(Y + 50) ~ 0 + G'; Warning = '*default prior*' }
    ) {
        $rows = 1..12 | ForEach-Object {
            $odd = $_ % 2
            $gap = $_ -eq 3 ? $null : $_
            @{ X = $_; Y = [math]::Sin($_); High = $_ -gt 6; Two = 10 + 10 * $odd; Gap = $gap; G = "g$odd" }
        }
        $null = $rows | Invoke-BayesRegression $Formula -Seed 1 @warned
        @($warnings -like $Warning).Count | Should -Be 1
    }

    It 'advises what suits NUTS when the chains are too short' {
        $short = $sleep | Invoke-BayesRegression 'Reaction ~ Days' -Draws 20 -Seed 1 @warned
        $short.Converged | Should -BeFalse
        "$warnings" | Should -BeLike '*Try -Draws*'
        "$warnings" | Should -Not -BeLike '*-Thin*'
    }

    It 'refuses <Name>' -ForEach @(
        @{
            Name = 'an unknown column'; Id = 'ColumnNotFound'; Says = "*Did you mean 'Dose'*"
            Model = @{ Formula = 'Y ~ Doze' }
        }
        @{
            Name = 'code'; Id = 'InvalidFormula'; Says = '*character 5*'
            Model = @{ Formula = 'Y ~ $(Get-Date)' }
        }
        @{
            Name = 'a logarithm of zero'; Id = 'InvalidTransform'; Says = "Row 1, column 'Dose'*"
            Model = @{ Formula = 'Y ~ log(Dose)' }
        }
        @{
            Name = 'a fraction as a count'; Id = 'InvalidResponse'; Says = '*not a count*'
            Model = @{ Formula = 'Y ~ Dose'; Family = 'Poisson' }
        }
        @{
            Name = 'zero as a gamma response'; Id = 'InvalidResponse'; Says = '*not above zero*'
            Model = @{ Formula = 'Dose ~ Y'; Family = 'Gamma' }
        }
        @{
            Name = 'more successes than trials'; Id = 'InvalidResponse'; Says = '*5 trials but 6 successes*'
            Model = @{ Formula = 'Dose ~ Y'; Trials = 'Five' }
        }
        @{
            Name = 'no exposure'; Id = 'InvalidSize'; Says = '*above zero*'
            Model = @{ Formula = 'Five ~ Y'; Exposure = 'Dose' }
        }
        @{
            Name = 'levels without an order'; Id = 'OrderNotGiven'; Says = '*-Order*'
            Model = @{ Formula = 'Id ~ Y'; Family = 'Ordinal' }
        }
        @{
            Name = 'one level'; Id = 'SingleLevel'; Says = "*'Site'*"
            Model = @{ Formula = 'Y ~ Site' }
        }
        @{
            Name = 'an identifier'; Id = 'IdentifierAsFactor'; Says = "*'Id'*"
            Model = @{ Formula = 'Y ~ Id' }
        }
        @{
            Name = 'a group a row'; Id = 'IdentifierAsFactor'; Says = '*-StandardError*'
            Model = @{ Formula = 'Y ~ (1 | Id)' }
        }
        @{
            Name = 'a coefficient a row'; Id = 'TooFewRows'; Says = '*Sigma*'
            Model = @{ Formula = 'Y ~ poly(Dose, 7)' }
        }
        @{
            Name = 'a constant response'; Id = 'ConstantResponse'; Says = "*'Five'*"
            Model = @{ Formula = 'Five ~ Dose' }
        }
        @{
            Name = 'a prior for no parameter'; Id = 'PriorNotUsed'; Says = '*Intercept, Dose, Sigma*'
            Model = @{ Formula = 'Y ~ Dose'; Prior = @{ Age = 'Flat' } }
        }
        @{
            Name = 'an unreadable prior'; Id = 'InvalidPrior'; Says = '*Normal(mean, sd)*'
            Model = @{ Formula = 'Y ~ Dose'; Prior = @{ Dose = 'Normal(1)' } }
        }
        @{
            Name = 'separation under flat priors'; Id = 'ImproperPosterior'; Says = '*separated by Dose*'
            Model = @{ Formula = 'High ~ Dose'; Prior = @{ '*' = 'Flat'; Intercept = 'Flat' } }
        }
        @{
            Name = 'an exact fit'; Id = 'ImproperPosterior'; Says = '*exactly*'
            Model = @{ Formula = 'Double ~ Dose' }
        }
        @{
            Name = 'draws from a flat prior'; Id = 'ImproperPosterior'; Says = '*-PriorOnly*'
            Model = @{ Formula = 'Y ~ Dose'; Prior = @{ Dose = 'Flat' }; PriorOnly = $true }
        }
        @{
            Name = "another family's column"; Id = 'ConflictingParameters'; Says = '-Trials belongs*'
            Model = @{ Formula = 'Y ~ Dose'; Family = 'Gaussian'; Trials = 'Five' }
        }
    ) {
        $rows = 0..7 | ForEach-Object {
            $y = [math]::Cos($_ + 1)
            @{ Dose = $_; Y = $y; Five = 5; Site = 'north'; Id = "p$_"; High = $_ -gt 3; Double = 2 * $_ }
        }
        { $rows | Invoke-BayesRegression @Model } | Should -Throw $Says -ErrorId "$Id,*"
    }

    It 'shows progress and stops when asked' {
        $script = "Get-BayesDataSet sleep-study | Invoke-BayesRegression 'Reaction ~ Days' -Warmup 1000000 -Chains 100"
        $shell = [powershell]::Create().AddScript("Import-Module '$((Get-Module BayesPS).ModuleBase)'; $script")
        try {
            $running = $shell.BeginInvoke()
            while (-not $running.IsCompleted -and -not $shell.Streams.Progress.Count) { Start-Sleep -Milliseconds 50 }
            $shell.Stop()
            $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        }
        finally { $shell.Dispose() }
    }
}
