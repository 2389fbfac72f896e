# What true answers cost: Auto and EP against Laplace, and Auto on 100,000 sites with few events.
param([switch] $SkipLargest = [bool] $env:BAYESPS_SKIP_LARGEST)

# The fit is the first of a new PowerShell, so that its peak memory is its own.
function Measure-FirstFit([string] $Path, [string] $Model) {
    Invoke-NewPowerShell (@'
Import-Module $module
$seconds = (Measure-Command { $fit = Invoke-SglmmFit -LiteralPath '<path>' <model> -WarningAction Ignore }).TotalSeconds
$bytes = [Diagnostics.Process]::GetCurrentProcess().PeakWorkingSet64
@{
    Seconds = $seconds
    Megabytes = $bytes / 1e6
    Method = $fit.Method
    Variance = $fit.Variance
} | ConvertTo-Json -Compress
'@.Replace('<model>', $Model).Replace('<path>', $Path.Replace("'", "''")))
}

$surveys = @(
    @{ Name = 'loaloa.csv'; Method = 'Auto'; AtMost = 1.2; Model = '-Response npos -Trials ntot -Smoothness 0.5' }
    @{ Name = 'loaloa.csv'; Method = 'EP'; AtMost = 4; Model = '-Response npos -Trials ntot -Smoothness 0.5' }
    @{ Name = 'sparse-poisson.csv'; Method = 'EP'; AtMost = 4; Model = '-Family Poisson -Response Z -Covariate C' }
    @{ Name = 'rare-binary.csv'; Method = 'EP'; AtMost = 4; Model = '-Family Binomial -Response Z -Covariate C' }
    @{
        Name = 'bei-20m.csv'; Method = 'EP'; AtMost = 4
        Model = '-Family Poisson -Response Trees -Covariate Slope -Smoothness 0.5'
    }
)
foreach ($survey in $surveys) {
    $work = "$($survey.Name), $($survey.Method) / Laplace"
    $path = Find-ExternalData $survey.Name
    if (-not $path) { New-BenchmarkRow $work 'no data' $null -AtMost $survey.AtMost; continue }

    $fit = [scriptblock]::Create(
        "Invoke-SglmmFit -LiteralPath `$path $($survey.Model) -Method `$args[0] -WarningAction Ignore")
    $rounds = $survey.Name -eq 'bei-20m.csv' ? 1 : 15
    $ours, $laplace = Measure-Alternately -Rounds $rounds `
        -Ours {
            Measure-Seconds { & $fit $survey.Method } -Runs 1
        } -Theirs { Measure-Seconds { & $fit Laplace } -Runs 1 }
    $measured = '{0:F1} ms / {1:F1} ms' -f (1000 * $ours), (1000 * $laplace)
    New-BenchmarkRow "$work, warm" $measured ($ours / $laplace) -AtMost $survey.AtMost

    $ours, $laplace = $survey.Method, 'Laplace' |
        ForEach-Object { Measure-FirstFit $path "$($survey.Model) -Method $_" }
    $measured = '{0:F0} ms / {1:F0} ms' -f (1000 * $ours.Seconds), (1000 * $laplace.Seconds)
    New-BenchmarkRow "$work, first call" $measured ($ours.Seconds / $laplace.Seconds)
    $measured = '{0:F0} MB / {1:F0} MB' -f $ours.Megabytes, $laplace.Megabytes
    New-BenchmarkRow "$work, peak memory" $measured ($ours.Megabytes / $laplace.Megabytes) -AtMost 2
}
if ($SkipLargest) { return }

# One site to a unit of area, and an event at about one site in ten.
$random, $side, $path = [Random]::new(1), [math]::Sqrt(100000), [IO.Path]::GetTempFileName()
try {
    1..100000 | ForEach-Object {
        [pscustomobject]@{ X = $side * $random.NextDouble(); Y = $side * $random.NextDouble() }
    } |
        New-SglmmSample -Family Poisson -Intercept -3 -Variance 1.5 -Range 4 -Smoothness 0.5 -Seed 1 |
        Export-Csv -LiteralPath $path
    $large = Measure-FirstFit $path '-Family Poisson -Response Response -Smoothness 0.5'
}
finally { Remove-Item -LiteralPath $path }
$measured = '{0}, Variance {1:F2} of a true 1.5' -f $large.Method, $large.Variance
New-BenchmarkRow '100,000 sparse sites, Auto, seconds' $measured $large.Seconds -AtMost 300
New-BenchmarkRow '100,000 sparse sites, peak GB' '' ($large.Megabytes / 1000) -AtMost 2
