<#
.SYNOPSIS
From a sheet of sites by species to a report: the sites' diversity at equal coverage, and what more sampling would find.
.EXAMPLE
./SiteDiversity.ps1 -Path survey.xlsx -Layout SiteColumns -ReportPath diversity.html
#>
param(
    [string] $Path = (Get-BayesDataSet | Where-Object Name -EQ barro-colorado-plots).Path,
    [ValidateSet('SiteRows', 'SiteColumns')] [string] $Layout = 'SiteRows',
    [string] $ReportPath = 'diversity.html'
)
$sheet = @{ LiteralPath = $Path; Layout = $Layout; Seed = 1 }

# The report compares these at equal coverage, and draws their curves.
$diversity = Measure-SpeciesDiversity @sheet

# Each Pitman–Yor fit checks its own forecast on held-out halves of the site's sample.
$fits = Invoke-PitmanYorMcmc @sheet
$forecasts = $fits | Get-SpeciesPrediction |
    Select-Object Group, Additional, NewSpecies, Lower, Upper, ChaoNewSpecies, Reliable

$diversity, $fits, $forecasts | Export-BayesReport $ReportPath -Title 'Diversity of the sites'

Get-SpeciesCurve @sheet -EqualCoverage
