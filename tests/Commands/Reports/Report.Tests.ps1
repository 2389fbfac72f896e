BeforeAll {
    $michelson = Get-BayesDataSet michelson
    $linGroups = Get-BayesDataSet lin-groups
    $results = @{
        Normal      = $michelson | Invoke-NormalMcmc -Property Speed -Seed 1
        Groups      = $michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1
        Categorical = Get-BayesDataSet crime-survey |
            Get-DirichletPosteriorMean -Property Report -CountProperty Count -Ignorable
        Species     = Get-BayesDataSet barro-colorado |
            Invoke-PitmanYorMcmc -Property Species -CountProperty Trees -Seed 1
        Mixture     = Get-BayesDataSet red-beds | Invoke-VmfDpGibbs -Seed 1
        Mean        = Get-BayesDataSet red-beds | Measure-VmfDirection
        Pairs       = $linGroups | Test-VmfMeanDirection -GroupBy Group -Alpha 0.1, 1 -Simulations 1000 -Seed 1
        Spatial     = Get-BayesDataSet nc-sids |
            Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Covariate NonWhite -X X -Y Y `
                -Smoothness 0.5
    }

    function Get-PictureText($Path) {
        ([xml](Get-Content -LiteralPath $Path -Raw)).GetElementsByTagName('text').InnerText
    }
    function Get-PageText($Path, $Pattern) {
        [regex]::Matches((Get-Content -LiteralPath $Path -Raw), $Pattern) |
            ForEach-Object { [Net.WebUtility]::HtmlDecode($_.Groups[1].Value -replace '</?span>') }
    }
}

Describe 'Export-BayesPlot' {
    It 'draws <Result> as <Kind>, with labelled axes' -ForEach @(
        @{ Result = 'Normal'; Kind = 'Density'; Labels = 'Mu', 'Sigma', 'Density' }
        @{ Result = 'Normal'; Kind = 'Trace'; Labels = 'Draw', 'Mu' }
        @{ Result = 'Normal'; Kind = 'Rank'; Labels = 'Percentile among all chains' }
        @{ Result = 'Groups'; Kind = 'Interval'; Labels = 'Experiment', 'Mu', '5' }
        @{ Result = 'Groups'; Kind = 'Density'; Labels = 'Mu', '5' }
        @{ Result = 'Categorical'; Kind = 'PriorPosterior'; Labels = 'Prior', 'Posterior', 'Never', 'Probability' }
        @{ Result = 'Species'; Kind = 'Accumulation'; Labels = 'Observations', 'Species', 'Predicted' }
        @{ Result = 'Species'; Kind = 'Spectrum'; Labels = 'Times seen', 'Predicted' }
        @{ Result = 'Mixture'; Kind = 'Net'; Labels = 'N', 'E', 'S', 'W' }
        @{ Result = 'Mean'; Kind = 'Net'; Labels = 'N' }
        @{ Result = 'Pairs'; Kind = 'Odds'; Labels = 'Posterior odds', 'A vs B' }
        @{ Result = 'Pairs'; Kind = 'Net'; Labels = 'N', 'D' }
        @{ Result = 'Spatial'; Kind = 'Data'; Labels = 'X', 'Y', 'Deaths per 1,000 Births' }
        @{ Result = 'Spatial'; Kind = 'Prediction'; Labels = 'X', 'Y', 'Deaths per 1,000 Births' }
        @{ Result = 'Spatial'; Kind = 'Uncertainty'; Labels = 'Width of the 95% interval, per 1,000' }
        @{ Result = 'Spatial'; Kind = 'Exceedance'; Labels = 'Probability' }
        @{ Result = 'Spatial'; Kind = 'Correlation'; Labels = 'Correlation' }
        @{ Result = 'Spatial'; Kind = 'QQ'; Labels = 'Normal quantile' }
        @{ Result = 'Spatial'; Kind = 'Interval'; Labels = 'NonWhite', 'Range' }
    ) {
        $file = $results[$Result] |
            Export-BayesPlot TestDrive:/kind.svg -Kind $Kind -PassThru -WarningAction SilentlyContinue
        $texts = Get-PictureText $file
        $Labels | Should -BeIn $texts
        Get-Content $file -Raw | Should -Not -MatchExactly '[" ,M](NaN|Infinity)[" ,]'
    }

    It 'draws the main picture of <Result> by default' -ForEach @(
        @{ Result = 'Normal'; Kind = 'Density' }, @{
            Result = 'Groups'; Kind = 'Interval'
        }, @{ Result = 'Species'; Kind = 'Accumulation' }
        @{ Result = 'Mixture'; Kind = 'Net' }, @{ Result = 'Spatial'; Kind = 'Prediction' }
    ) {
        $results[$Result] | Export-BayesPlot TestDrive:/default.svg
        Export-BayesPlot TestDrive:/named.svg $Kind.ToLower() -Fit $results[$Result]
        Get-Content TestDrive:/default.svg -Raw | Should -BeExactly (Get-Content TestDrive:/named.svg -Raw)
    }

    It 'takes -Threshold to mean the exceedance map' {
        $results.Spatial | Export-BayesPlot TestDrive:/risk.svg -Threshold 0.0025
        Get-PictureText TestDrive:/risk.svg | Should -Contain 'Chance of exceeding 0.0025'
    }

    It 'marks the mode that Get-BayesEstimate gives for the same bandwidth' {
        $results.Normal | Export-BayesPlot TestDrive:/mode.svg -Parameter Sigma -Bandwidth 0.2 -Width 500 -Height 400
        $mode = ($results.Normal | Get-BayesEstimate -Bandwidth 0.2 | Where-Object Parameter -EQ Sigma).Mode
        Get-PictureText TestDrive:/mode.svg |
            Should -Contain ('Mode ' + $mode.ToString('F1', [cultureinfo]::InvariantCulture))
        ([xml](Get-Content TestDrive:/mode.svg)).svg.viewBox | Should -Be '0 0 500 400'
    }

    It 'warns, and says on the picture, when groups are left out' {
        $results.Pairs | Export-BayesPlot TestDrive:/pairs.svg -WarningVariable warned -WarningAction SilentlyContinue
        "$warned" | Should -BeLike 'Only the first 7 of the 10 pairs*'
        (Get-PictureText TestDrive:/pairs.svg) -join ' ' | Should -BeLike '*Only the first 7 of the 10 pairs*'
    }

    It 'refuses with <Id>, and leaves the old file' -ForEach @(
        @{
            Id = 'KindNotAvailable'; Message = '*Density*'
            Run = { $results.Normal | Export-BayesPlot TestDrive:/old.svg -Kind Net }
        }
        @{
            Id = 'ParameterNotFound'; Message = '*Mu and Sigma*'
            Run = { $results.Normal | Export-BayesPlot TestDrive:/old.svg -Parameter Tau }
        }
        @{
            Id = 'MixedResults'; Message = '*Export-BayesReport*'
            Run = { $results.Normal, $results.Species | Export-BayesPlot TestDrive:/old.svg }
        }
        @{ Id = 'NotAResult'; Message = '*Pipe a fit*'; Run = { $michelson | Export-BayesPlot TestDrive:/old.svg } }
        @{ Id = 'NoInput'; Message = '*Nothing*'; Run = { @() | Export-BayesPlot TestDrive:/old.svg } }
        @{
            Id = 'InvalidThreshold'; Message = '*rate*'
            Run = { $results.Spatial | Export-BayesPlot TestDrive:/old.svg -Threshold -1 }
        }
        @{
            Id = 'UnsupportedFormat'; Message = '*.svg*'
            Run = { $results.Normal | Export-BayesPlot TestDrive:/old.png }
        }
        @{
            Id = 'FileExists'; Message = '*NoClobber*'
            Run = { $results.Normal | Export-BayesPlot TestDrive:/old.svg -NoClobber }
        }
    ) {
        Set-Content TestDrive:/old.svg old
        $Run | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
        Get-Content TestDrive:/old.svg | Should -Be old
    }

    It 'refuses a -Kind that no model has before it reads any result' {
        { @() | Export-BayesPlot TestDrive:/pie.svg -Kind Pie } |
            Should -Throw -ErrorId 'ParameterArgumentValidationError,*' -ExpectedMessage '*Accumulation*Trace*'
    }

    It 'completes -Kind' {
        $line = 'Export-BayesPlot a.svg -Kind Pr'
        (TabExpansion2 $line $line.Length).CompletionMatches.CompletionText | Sort-Object |
            Should -Be 'Prediction', 'Predictive', 'PriorPosterior'
    }
}

Describe 'Export-BayesReport' {
    BeforeAll {
        $everything = $results.Normal, $results.Groups, $results.Categorical, $results.Species, $results.Mixture,
            $results.Mean, $results.Pairs, $results.Spatial
        $page = $everything + ($results.Normal | Get-BayesEstimate) + $michelson[0..2] |
            Export-BayesReport TestDrive:/all.html -PassThru
        $html = Get-Content $page -Raw
    }

    It 'gives each analysis and each kind of row a section, in order' {
        Get-PageText $page '<h2>(.*?)</h2>' | Should -Be 'Mean and spread of Speed',
            'Mean and spread of Speed by Experiment', 'Probabilities of categories',
            'Unseen species', 'Clusters of directions', 'Mean direction', 'Test for a common mean direction by Group',
            'Spatial model of Deaths', 'Estimates',
            'Table of Experiment, Run and Speed'
    }

    It 'states the findings with the figures of the fits' {
        $findings = Get-PageText $page '<p class="finding">(.*?)</p>'
        $findings.Count | Should -Be 8
        $figures = $results.Normal.Mu, $results.Normal.MuLower, $results.Normal.MuUpper
        $findings[0] |
            Should -BeLike ([string]::Format([cultureinfo]::InvariantCulture,
                '*estimated at {0:F1} (95% interval {1:F1} to {2:F1})*', $figures))
        $findings[1] | Should -BeLike '*for Experiment 4 to *for Experiment 1*'
        $findings[3] | Should -BeLike '*21,457 observations holds 225 species, 19 of them*'
    }

    It 'needs no script and no network' {
        $html | Should -Not -Match '<script|<link|https?:|@import'
        [regex]::Matches($html, '(?:href|src)="(?!#|data:)').Count | Should -Be 0
    }

    It 'gives a command that repeats <Name>' -ForEach @(
        @{
            Name = 'grouped normal fits'; Set = 'michelson'
            Run = { $input | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -MuPrior 800, 50 -Level 0.9 }
        }
        @{
            Name = 'categories'; Set = 'crime-survey'
            Run = {
                $input | Get-DirichletPosteriorMean -CategoryPrior @{ Never = 2.5 } `
                    -ReportPrior @{ Both = @{ Both = 3 } } -Method MonteCarlo -Draws 300
            }
        }
        @{
            Name = 'a species fit'; Set = 'barro-colorado'
            Run = { $input | Invoke-PitmanYorMcmc -CountProperty Trees -NoContamination -Draws 300 }
        }
        @{
            Name = 'a mixture'; Set = 'red-beds'
            Run = {
                $input | Invoke-VmfDpGibbs -Kappa 20 -AlphaPrior 2, 1 -BaseDirection 0, 0, 2 -BaseKappa 1 -Draws 300
            }
        }
        @{
            Name = 'tests of pairs'; Set = 'lin-groups'
            Run = { $input | Test-VmfMeanDirection -GroupBy Group -Kappa 0.5, 2, 4, 2, 4 -Simulations 1000 }
        }
        @{
            Name = 'a spatial fit'; Set = 'nc-sids'
            Run = {
                $input | Invoke-SglmmFit -Family Binomial -Response Deaths -Trials Births -Longitude Longitude `
                    -Latitude Latitude -Covariate NonWhite
            }
        }
    ) {
        $WarningPreference = 'SilentlyContinue'
        $first = Get-BayesDataSet $Set | & $Run 3> $null
        $first | Export-BayesReport TestDrive:/repeat.html
        $again = Invoke-Expression `
            "Get-BayesDataSet $Set | $(Get-PageText TestDrive:/repeat.html '<code>(.*?)</code>')" 3> $null
        $again | Select-Object -ExcludeProperty Seconds | ConvertTo-Csv |
            Should -Be ($first | Select-Object -ExcludeProperty Seconds | ConvertTo-Csv)
    }

    It 'puts the warning of a fit that failed its checks before its estimates' {
        $michelson | Invoke-NormalMcmc -Property Speed -Draws 20 -Seed 1 -WarningAction SilentlyContinue |
            Export-BayesReport TestDrive:/short.html
        Get-Content TestDrive:/short.html -Raw |
            Should -Match '(?s)did not converge.*<strong>Warning.*<table.*<details open'
    }

    It 'keeps names as text' {
        $odd = '<img src=x> a^{b} & "c"'
        $fits = 1..20 |
            ForEach-Object { [pscustomobject] @{ $odd = $_ * $_ % 7; Kind = $_ % 2 ? $odd : "tab`tand`e" } } |
            Invoke-NormalMcmc -Property $odd -GroupBy Kind -Seed 1
        $fits | Export-BayesReport TestDrive:/odd.html -Title $odd
        Get-Content TestDrive:/odd.html -Raw | Should -Not -Match "<img|`e"
        Get-PageText TestDrive:/odd.html '<h1>(.*?)</h1>' | Should -BeExactly $odd
        Get-PageText TestDrive:/odd.html '<td>(.*?)</td>' | Should -Contain $odd
    }

    It 'makes tables of hashtables, data rows and bare values' {
        $table = [Data.DataTable]::new()
        $null = $table.Columns.Add('Site'), $table.Rows.Add('North')
        @{ B = 2; A = 'one' }, $table, 7.5 | Export-BayesReport TestDrive:/rows.html
        Get-PageText TestDrive:/rows.html '<t[hd](?: [^>]*)?>(.*?)</t[hd]>' |
            Should -Be 'A', 'B', 'one', '2', 'Site', 'North', 'Value', '7.5'
    }

    It 'heads a table of our own rows by what they are' {
        Get-SglmmPrediction -Fit $results.Spatial | Select-Object -First 2 |
            Export-BayesReport TestDrive:/predicted.html
        Get-PageText TestDrive:/predicted.html '<h2>(.*?)</h2>' | Should -Be 'Predictions'
    }

    It 'maps no pattern where the field has no variance' {
        $flat = 0..63 |
            ForEach-Object { [pscustomobject] @{ X = $_ % 8; Y = $_ -shr 3; Count = 4 + ($_ + ($_ -shr 3)) % 2 } } |
            Invoke-SglmmFit -Family Poisson -Response Count -WarningAction SilentlyContinue
        $flat | Export-BayesReport TestDrive:/flat.html
        Get-PageText TestDrive:/flat.html '<p class="finding">(.*?)</p>' | Should -BeLike '*No spatial pattern*'
        Get-PageText TestDrive:/flat.html '<svg[^>]*><title>(.*?)</title>' | Should -Be 'Observed'
    }

    It 'warns when a table is cut' {
        $michelson |
            Export-BayesReport TestDrive:/cut.html -MaximumRows 10 -WarningVariable warned `
                -WarningAction SilentlyContinue
        "$warned" | Should -BeLike '*first 10 of 100 rows*-MaximumRows*'
    }

    It 'refuses rows that were formatted for the screen' {
        { $michelson | Format-Table | Export-BayesReport TestDrive:/formatted.html } |
            Should -Throw -ErrorId 'FormattedInput,*'
    }

    It 'writes Markdown whose links lead to pictures beside it' {
        $folder = New-Item TestDrive:/markdown -ItemType Directory
        $results.Normal, $results.Spatial | Export-BayesReport "$folder/my notes (1).md"
        $links = Get-PageText "$folder/my notes (1).md" '!\[.*\]\((.*)\)' |
            ForEach-Object { [uri]::UnescapeDataString($_) }
        $links.Count | Should -Be 10
        (Get-ChildItem $folder -Filter *.svg).Name | Sort-Object | Should -Be $links
    }

    It 'writes nothing under -WhatIf, or under -NoClobber when a picture is in the way' {
        $folder = New-Item TestDrive:/untouched -ItemType Directory
        Set-Content "$folder/page-02.svg" mine
        $results.Normal | Export-BayesReport "$folder/page.md" -WhatIf
        { $results.Normal | Export-BayesReport "$folder/page.md" -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
        (Get-ChildItem $folder -Force).Name | Should -Be 'page-02.svg'
        Get-Content "$folder/page-02.svg" | Should -Be mine
    }

    It 'loads no drawing library until it is used' {
        $loaded = Start-Job -ArgumentList (Get-Module BayesPS).ModuleBase {
            Import-Module $args[0]
            $null = Get-Command Export-BayesPlot, Export-BayesReport -Syntax
            $null = 1, 2, 4, 8, 9 | Invoke-NormalMcmc -Seed 1
            [AppDomain]::CurrentDomain.GetAssemblies().GetName().Name
        } | Receive-Job -Wait -AutoRemoveJob
        $loaded | Should -Contain 'BayesPS.Engine'
        $loaded -match 'Reporting|OxyPlot|Fluid' | Should -BeNullOrEmpty
    }
}
