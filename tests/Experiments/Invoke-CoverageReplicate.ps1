<#
.SYNOPSIS
Simulates one survey of 150 sites in the unit square, fits it, and tells which of its 95% intervals hold the truth.
.DESCRIPTION
The field has range 0.12 and smoothness 1.5. A covariate has the effect 0.5 on counts, and none on other responses.
The surface is predicted at 25 further sites, and the total is that of the true means at the fitted ones.
A survey without any event cannot be fitted, and emits nothing.
#>
param([hashtable] $Case, [int] $Seed)
$ErrorActionPreference = 'Stop'
$ProgressPreference = $WarningPreference = 'SilentlyContinue'

$isCount = $Case.Family -in 'Poisson', 'NegativeBinomial'
$truth = @{ Intercept = 0.0; Cover = $isCount ? 0.5 : 0.0; Variance = $Case.Variance ?? 1.0; Range = 0.12 }
if ($isCount) { $truth.Intercept = [math]::Log($Case.Events) - $truth.Variance / 2 }

$random = [Random]::new($Seed)
$sites = [Collections.Generic.List[object]]::new()
foreach ($index in 0..174) {
    $x, $y, $cover = $random.NextDouble(), $random.NextDouble(), (2 * $random.NextDouble() - 1)
    if ($Case.Sites -eq 'clustered' -and $index -ge 15) {
        $x, $y = ($sites[$index % 15].X + 0.06 * ($x - 0.5)), ($sites[$index % 15].Y + 0.06 * ($y - 0.5))
    }
    if ($Case.Sites -eq 'twins' -and $index % 2) { $x, $y = ($sites[-1].X + 1e-5 * $x), ($sites[-1].Y + 1e-5 * $y) }
    $sites.Add([pscustomobject]@{ X = $x; Y = $y; Cover = $cover; Effort = [math]::Exp($truth.Cover * $cover) })
}

$model = @{ Family = $Case.Family; ThrottleLimit = 1 }
$draw = ($Case.Draw ?? @{}) + ($isCount ? @{ Exposure = 'Effort' } : @{})
$field = @{ Intercept = $truth.Intercept; Variance = $truth.Variance; Range = $truth.Range }
$rows = New-SglmmSample -InputObject $sites @model @draw @field -Seed $Seed
if (-not $rows[0..149].Where({ $_.Response -ne 0 }, 'First')) { return }
$options = $Case.Fit ?? @{}
$fit = Invoke-SglmmFit -InputObject $rows[0..149] @model @options -Response Response -Covariate Cover `
    -WarningVariable warned

$means = foreach ($row in $rows) {
    switch ($Case.Family) {
        Binomial { 1 / (1 + [math]::Exp(-$row.Latent)) }
        Gaussian { $row.Latent }
        default { $row.Effort * [math]::Exp($row.Latent) }
    }
}
function Test-Holds($Row, [double] $Value) {
    [int](($Row.Lower ?? $Value) -le $Value -and $Value -le ($Row.Upper ?? $Value))
}

$result = [ordered]@{ Warned = [int]($warned.Count -gt 0); Ep = [int]($fit.Method -eq 'EP') }
foreach ($estimate in $fit | Get-BayesEstimate -Parameter @($truth.Keys)) {
    $hasInterval = $null -ne ($estimate.Lower ?? $estimate.Upper)
    $result[$estimate.Parameter] = $hasInterval ? (Test-Holds $estimate $truth[$estimate.Parameter]) : 0
}
$surface = Get-SglmmPrediction -Fit $fit -InputObject $rows[150..174] -ThrottleLimit 1 -WarningVariable doubted
$result.PredictionWarned = [int]("$doubted" -match 'too narrow|doubtful')
$result.Surface = (0..24 | ForEach-Object { Test-Holds $surface[$_] $means[150 + $_] } |
    Measure-Object -Average).Average
$total = Get-SglmmPrediction -Fit $fit -Total -Count 1000 -Seed $Seed -ThrottleLimit 1
$result.Total = Test-Holds $total ($means[0..149] | Measure-Object -Sum).Sum
[pscustomobject] $result
