BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $path = (Get-BayesDataSet | Where-Object Name -EQ bus-survey).Path
    $scale = 'Strongly disagree', 'Disagree', 'Neutral', 'Agree', 'Strongly agree'
    $survey = @{ LiteralPath = $path; GroupBy = 'Region'; Category = $scale; Unknown = '', "Don't know"; Seed = 1 }
    $punctual = Get-DirichletPosteriorMean @survey -Property Punctual
    $north = $punctual | Where-Object Group -EQ North
    $quiet = @{ WarningAction = 'SilentlyContinue'; WarningVariable = 'warnings' }
}

# The expected figures come from listing every way to share out the non-answers, and from quadrature.
Describe 'A questionnaire' {
    It 'gives the exact probabilities when blanks and "Don''t know" could be any answer' {
        $north.Category | Should -Be $scale
        $north[0].Mean | Assert-Near 0.0732757620798 1e-11
        $north[3].Mean | Assert-Near 0.3904435767852 1e-11
        $north[0].Method, $north[0].Observations, $north[0].Ambiguous | Should -Be 'Exact', 160, 24
    }

    It 'goes to a report of the top two answers by region, in the example' {
        $rows = & "$PSScriptRoot/../../../../examples/RegionalSurvey.ps1" -ReportPath "$TestDrive/survey.html"
        $rows.Question | Should -Be 'Punctual', 'Punctual', 'Punctual', 'Clean', 'Clean', 'Clean'
        $rows[0].Share | Assert-Near 0.6216758297776773 1e-11
        $rows[0].Difference | Assert-Near (0.6216758297776773 - 0.45408058502100346) 1e-11
        $rows[1].Group, $rows[1].Difference | Should -Be 'South', $null

        # A 2.5% quantile of 10,000 draws has a standard error of 0.027 deviations. Four of those are allowed.
        $rows[0].Lower | Assert-Near 0.52391554 0.0055
        $rows[0].Upper | Assert-Near 0.71822849 0.0055
        $rows[0].DifferenceLower | Assert-Near 0.02927244 0.0076
        $rows[0].DifferenceUpper | Assert-Near 0.30352612 0.0076
        'TestDrive:/survey.html' | Should -FileContentMatch 'Punctual: share of Agree and Strongly agree by Region'
        'TestDrive:/survey.html' | Should -FileContentMatch 'Region North differs from South by 0.168'
    }

    It 'leaves the non-answers out with -Ignorable' {
        $rows = Get-DirichletPosteriorMean @survey -Property Punctual -Ignorable -Draws 50
        ($rows | Get-CategoryShare agree, 'strongly agree')[0].Share | Assert-Near (92 / 141) 1e-11
    }

    It 'takes <Name> as unknown' -ForEach @(
        @{ Name = 'a blank and NA'; Given = '', 'NA'; Unknown = '' }
        @{ Name = 'a blank, by $null'; Given = '', 'N/A'; Unknown = $null }
        @{ Name = 'any case and apostrophe'; Given = "don$([char] 0x2019)t know", "DON'T KNOW"; Unknown = "Don't know" }
        @{ Name = 'a code'; Given = '99', '99.0'; Unknown = 99 }
        @{ Name = 'the set of all categories'; Given = 'B|A', '?'; Unknown = '?' }
    ) {
        $expected = 'A', 'A', 'B', 'A|B', 'A|B' | Get-DirichletPosteriorMean
        $rows = 'A', 'A', 'B' + $Given | ForEach-Object { @{ Answer = $_ } } |
            Get-DirichletPosteriorMean -Unknown $Unknown -WarningAction Stop
        $rows.Mean | Should -Be $expected.Mean
    }

    It 'takes a prior on the non-answer' {
        $expected = 'A', 'B', 'A|B' | Get-DirichletPosteriorMean -ReportPrior @{ A = @{ 'A|B' = 4 } }
        $rows = 'A', 'B', '?' | Get-DirichletPosteriorMean -Unknown ? -ReportPrior @{ A = @{ '?' = 4 } }
        $rows.Mean | Should -Be $expected.Mean
    }

    It 'gives every group the same categories, and numbers in their order' {
        $rows = 'Town,Score', 'x,3', 'x,10', 'y,1', 'y,3' | ConvertFrom-Csv |
            Get-DirichletPosteriorMean -Property Score -GroupBy Town
        $rows.Category | Should -Be 1, 3, 10, 1, 3, 10
        $rows[0].Mean | Assert-Near 0.2 1e-12
    }

    It 'keeps a row''s other answers when one is blank, and names each question''s parameters' {
        $rows = 'Id,Q1,Q2', '1,a,', '2,b,x', '3,,y', '4,a,' | ConvertFrom-Csv |
            Get-DirichletPosteriorMean -Property Q* @quiet
        $rows.Observations | Should -Be 3, 3, 2, 2
        ($rows | Get-BayesEstimate).Parameter | Should -Be 'Q1[a]', 'Q1[b]', 'Q2[x]', 'Q2[y]'
        "$warnings" | Should -BeLike "Left out the blank*1 in 'Q1', 2 in 'Q2'*-Unknown*"
    }

    It 'says that an empty line is not a blank answer' {
        Set-Content TestDrive:/gaps.csv 'Answer', 'Yes', '', 'No'
        $null = Get-DirichletPosteriorMean TestDrive:/gaps.csv -Property Answer -Unknown '' @quiet
        "$warnings" | Should -BeLike '*Empty lines*Line 4*NA*'
    }

    It 'warns: <Message>' -ForEach @(
        @{ Message = "*'Refused' counts as a category*-Unknown*"; Arguments = @{} }
        @{ Message = '*nobody gave: Refuse.*'; Arguments = @{ Unknown = 'Refused', 'Refuse' } }
    ) {
        $null = 'Yes', 'No', 'Refused' | Get-DirichletPosteriorMean @Arguments @quiet
        "$warnings" | Should -BeLike $Message
    }

    It 'refuses with <Id>: <Message>' -ForEach @(
        @{
            Id = 'ConflictingParameters'; Message = '*both*'
            Call = { 'A' | Get-DirichletPosteriorMean -Category A, B -Unknown b }
        }
        @{
            Id = 'ConflictingParameters'; Message = '*matrix*'
            Call = { 1 | Get-DirichletPosteriorMean -ReportPrior (1, 1), (1, 2) -Unknown 9 }
        }
        @{
            Id = 'TooFewCategories'; Message = '*-Category*'
            Call = { '?', '?' | Get-DirichletPosteriorMean -Unknown ? }
        }
        @{
            Id = 'ColumnNotFound'; Message = '*No column matches*'
            Call = { Get-DirichletPosteriorMean $path -Property Z* }
        }
        @{ Id = 'UnknownCategory'; Message = "*'Agreed'*Neutral*"; Call = { $north | Get-CategoryShare Agreed } }
        @{
            Id = 'BaselineNotFound'; Message = '*North, South, Coast*'
            Call = { $punctual | Get-CategoryShare Agree -Baseline West }
        }
    ) {
        $Call | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }
}

Describe 'The draws of categories' {
    BeforeAll { $match = 'Win', 'Draw', 'Win', 'Lose', 'Win|Draw' | Get-DirichletPosteriorMean -Draws 10 -Seed 1 }

    It 'come once for all the rows of a result, add up to one, and keep a category called Draw' {
        $draws = $match | Get-BayesDraw
        $draws.Count, $draws[-1].Draw | Should -Be 40, 10
        $draws[0].Win + $draws[0].'Draw[2]' + $draws[0].Lose | Assert-Near 1 1e-12
    }

    It 'are the same from a saved result' {
        $match | Export-BayesFit TestDrive:/match.json
        (Import-BayesFit TestDrive:/match.json | Get-BayesDraw).Win | Should -Be ($match | Get-BayesDraw).Win
    }

    It 'are refused, with the remedy, for a result that was saved without its counts' {
        $old = Import-BayesFit "$PSScriptRoot/Specimens/Categorical.json"
        { $old | Get-BayesDraw -ErrorAction Stop } | Should -Throw -ErrorId 'NoDraws,*' -ExpectedMessage '*again*'
    }
}

Describe 'Pictures of categories' {
    It 'keep the order of the scale' {
        $punctual | Export-BayesPlot TestDrive:/order.svg -Kind Interval
        $texts = ([xml] (Get-Content TestDrive:/order.svg -Raw)).GetElementsByTagName('text').InnerText
        $texts | Where-Object { $_ -in $scale } | Should -Be $scale
    }

    It 'magnify the rare ones' {
        $tally = 'Fault,Count', 'None,9900', 'Minor,90', 'Major,10' | ConvertFrom-Csv
        $tally | Get-DirichletPosteriorMean | Export-BayesPlot TestDrive:/rare.svg
        'TestDrive:/rare.svg' | Should -FileContentMatch 'Rare categories, magnified'
    }

    It 'come with a command that repeats the shares' {
        $shares = Get-DirichletPosteriorMean @survey -Property Clean -Draws 50 | Get-CategoryShare Agree -Level 0.8
        $shares | Export-BayesReport TestDrive:/shares.md
        $command = Get-Content TestDrive:/shares.md | Where-Object { $_ -like 'Get-Dirichlet*' }
        (Invoke-Expression "Import-Csv `$path | $command").DifferenceUpper | Should -Be $shares.DifferenceUpper
    }
}
