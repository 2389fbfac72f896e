<#
.SYNOPSIS
Runs the main models on the bundled data, prints what they find, and writes a report. Import BayesPS first.
.PARAMETER ReportPath
The report to write: .html, or .md for Markdown.
.EXAMPLE
./examples/Demo.ps1 -ReportPath demo.html
#>
param([string] $ReportPath = 'demo.html')
$ErrorActionPreference = 'Stop'

function Show-Heading([string] $Heading, [string] $Question) {
    "`n$Heading`n$('=' * $Heading.Length)`n$Question"
}

function Show-Table([string] $Caption, [object[]] $Rows) {
    "`n$Caption`n"
    ($Rows | Out-String -Width 120).Trim("`r", "`n")
}

function New-Column([string] $Name, [string] $Format, [double] $Scale = 1) {
    @{ Name = $Name; Expression = { $Scale * $_.$Name }.GetNewClosure(); FormatString = $Format; Alignment = 'Right' }
}

Show-Heading '1. A normal mean' 'Michelson measured the speed of light 100 times in 1879 (km/s less 299,000; today''s value is 792.5).'
$michelson = Get-BayesDataSet michelson
$light = $michelson | Invoke-NormalMcmc -Property Speed -Seed 1
$experiments = $michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1
Show-Table 'All the measurements:' ($light | Get-BayesEstimate)
Show-Table 'Each of the five experiments:' $experiments

Show-Heading '2. Categories from vague reports' 'Households were asked at two visits whether they had suffered a crime, and some did not answer.'
$crime = Get-BayesDataSet crime-survey | Get-DirichletPosteriorMean -Property Report -CountProperty Count -Seed 1
Show-Table 'The share victimised at each visit, allowing that silence may not be random:' $crime

Show-Heading '3. Unseen species' 'The trees of a 50 ha plot on Barro Colorado Island were counted by species. How many species would more trees add?'
$trees = Get-BayesDataSet barro-colorado |
    Invoke-PitmanYorMcmc -Property Species -CountProperty Trees -Seed 1 -WarningAction SilentlyContinue -WarningVariable doubts
Show-Table 'The contaminated Pitman-Yor model:' ($trees | Get-BayesEstimate)
Show-Table 'New species in further trees:' ($trees | Get-SpeciesPrediction -Additional 1000, 10000, 100000 -WarningAction Ignore)
$doubts | ForEach-Object { "`nThe fit checked its own forecast: $_" }

Show-Heading '4. Directions on the sphere' 'Do 26 specimens of red beds share one direction of magnetisation?'
$specimens = Get-BayesDataSet red-beds
$beds = $specimens | Invoke-VmfDpGibbs -Seed 1
Show-Table 'Fisher''s statistics, which assume that they do:' ($specimens | Measure-VmfDirection)
Show-Table 'A mixture, which does not:' ($beds | Get-BayesEstimate)
Show-Table 'Its clusters:' ($beds | Get-VmfCluster -Summary)

Show-Heading '5. A spatial model' 'Sudden infant deaths in North Carolina''s 100 counties, 1974-78, against births and their non-white share.'
$counties = Get-BayesDataSet nc-sids |
    Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Covariate NonWhite -Longitude Longitude -Latitude Latitude -Smoothness 0.5 -Seed 1
$highest = Get-SglmmPrediction -Fit $counties -Threshold 0.003 | Sort-Object Mean -Descending | Select-Object -First 5
Show-Table 'Coefficients on the log scale; the range in km:' ($counties | Get-BayesEstimate)
Show-Table 'The highest fitted rates per 1,000 births, and the probability that each is above 3:' ($highest |
    Format-Table County, Births, Deaths, (New-Column Mean F2 1000), (New-Column Lower F2 1000), (New-Column Upper F2 1000), (New-Column Exceedance F3))
$borders = @{ Outline = (Get-BayesDataSet | Where-Object Name -EQ nc-sids).Outline; RegionProperty = 'NAME' }
$rates = Get-SglmmPrediction -Fit $counties @borders -RegionColumn County -Average -Threshold 0.003 -Seed 1

Show-Heading '6. A regression' 'Eighteen people slept three hours a night. How much did each day slow their reactions, in ms?'
$sleep = Get-BayesDataSet sleep-study
$slopes = $sleep | Invoke-BayesRegression 'Reaction ~ Days + (Days | Subject)' -Seed 1
$newcomer = [ordered]@{ Days = 7; Subject = 'new' } | Get-RegressionPrediction -Fit $slopes
Show-Table 'Each person has an intercept and a slope:' ($slopes | Get-BayesEstimate)
Show-Table 'What a week does to a typical person:' ($slopes | Get-RegressionEffect -Change 7 -NoGroupEffect)
Show-Table 'A new person after that week:' $newcomer

Show-Heading '7. A change point' 'The Nile''s flow was measured at Aswan every year from 1871 to 1970. Did it change, and when?'
$nile = Get-BayesDataSet nile | Find-BayesChangePoint -Property Flow -OrderBy Year
Show-Table $nile.Finding $nile

Show-Heading '8. Did it get slower?' 'Two versions of a simulated web service answered 300 requests at each of four endpoints.'
$latency = Get-BayesDataSet requests |
    Compare-BayesGroup -Property Milliseconds -GroupBy Version -Within Endpoint -Quantile 0.95 -RelativeTolerance 0.1
Show-Table 'The 95th percentile of v2 against v1, where a change of up to 10% does not matter:' $latency

$sources = Get-BayesDataSet | Where-Object Name -In sleep-study, michelson, crime-survey, barro-colorado, red-beds, nc-sids, nile, requests | Select-Object Name, Description, Source
$about = 'The speed of light, a crime survey with missing answers, tropical trees, magnetised rocks, sudden infant deaths, short sleep, the Nile and a simulated web service. The last section credits the data.'
$report = $light, $experiments, $crime, $trees, $beds, $counties, $rates, $slopes, $nile, $latency, $sources |
    Export-BayesReport $ReportPath -Title 'Models on classic data' -Description $about -Outline $borders.Outline -PassThru
"`nThe report, with pictures, is $($report.FullName)"
