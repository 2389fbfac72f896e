<#
.SYNOPSIS
From a questionnaire with blanks and "Don't know" to a report: the top two answers by region, and their differences.
.EXAMPLE
./RegionalSurvey.ps1 -Path answers.xlsx -Question Q* -Baseline London -ReportPath survey.html
#>
param(
    [string] $Path = (Get-BayesDataSet | Where-Object Name -EQ bus-survey).Path,
    [string[]] $Question = ('Punctual', 'Clean'),
    [string[]] $Scale = ('Strongly disagree', 'Disagree', 'Neutral', 'Agree', 'Strongly agree'),
    [string] $Baseline = 'South',
    [string] $ReportPath = 'survey.html'
)
$survey = @{ LiteralPath = $Path; Property = $Question; GroupBy = 'Region'; Category = $Scale; Seed = 1 }

# Those who gave no answer may differ from the rest, and the intervals allow for that. -Ignorable assumes they do not.
$answers = Get-DirichletPosteriorMean @survey -Unknown '', "Don't know"
$topTwo = $answers | Get-CategoryShare -Category $Scale[-2, -1] -Baseline $Baseline

$topTwo, $answers | Export-BayesReport $ReportPath -Title 'Answers by region'

$topTwo
