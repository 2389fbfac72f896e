# Simulation-based calibration (Talts et al. 2018) for any sampler. Dot-source it in BeforeAll.
# If parameters come from the prior and data from the model, a right sampler ranks each true value uniformly among its
# draws.

<#
.SYNOPSIS
Ranks true values among posterior draws over many simulated data sets, and tests the ranks for uniformity.
.PARAMETER Simulate
Given a [Random], draws parameters from the prior and data from the model. Returns @{ Truth = @{ Mu = 1.2 }; Data = ...
}.
.PARAMETER Sample
Given that Data and a seed, fits the model and emits nearly independent draws as rows, as Get-BayesDraw does.
The rows need a property for each key of Truth. A hundred draws are plenty; thin until they are independent.
.PARAMETER Name
Also writes the table to artifacts/experiments/calibration-<Name>.csv.
.PARAMETER Significance
The chance that a right sampler fails, shared among the parameters.
.OUTPUTS
A row a parameter: Parameter, Replicates, Shift, Spread, PValue, Calibrated, Histogram.
Shift and Spread are standard normal for a right sampler. Shift above 0: the draws are too low. Spread above 0: they are
too narrow.
#>
function Measure-Calibration {
    param(
        [Parameter(Mandatory)] [scriptblock] $Simulate,
        [Parameter(Mandatory)] [scriptblock] $Sample,
        [int] $Replicates = 400,
        [int] $Seed = 1,
        [string] $Name,
        [double] $Significance = 0.001
    )
    # A few draws never pass the convergence checks, and need not.
    $WarningPreference = $ProgressPreference = 'SilentlyContinue'
    $generator = [Random]::new($Seed)
    $ranksOf = @{}
    foreach ($replicate in 1..$Replicates) {
        $simulated = & $Simulate $generator
        $drawn = @(& $Sample $simulated.Data $generator.Next())
        foreach ($key in $simulated.Truth.Keys | Sort-Object) {
            $values = @($drawn.$key)
            if ($values.Count -eq 0 -or $values -contains $null) { throw "Replicate $replicate has no draws of $key." }
            $ranksOf[$key] ??= [Collections.Generic.List[double]]::new()
            $ranksOf[$key].Add((Get-FractionalRank -Truth $simulated.Truth[$key] -Draws $values -Random $generator))
        }
    }

    $table = foreach ($key in $ranksOf.Keys | Sort-Object) {
        Test-UniformRank -Parameter $key -Ranks $ranksOf[$key] -Significance ($Significance / $ranksOf.Count)
    }
    if ($Name) {
        $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../../artifacts/experiments").FullName
        $table | Export-Csv -LiteralPath "$folder/calibration-$Name.csv"
    }
    $table
}

# Spreading the rank evenly over its ties and its own width makes it exactly uniform on (0, 1), for counts too.
function Get-FractionalRank([double] $Truth, [double[]] $Draws, [Random] $Random) {
    (($Draws -lt $Truth).Count + $Random.NextDouble() * (($Draws -eq $Truth).Count + 1)) / ($Draws.Count + 1)
}

# Neyman's smooth test: the scaled means of the first four Legendre polynomials are independent standard normals.
function Test-UniformRank([string] $Parameter, [double[]] $Ranks, [double] $Significance) {
    $scores = [double[]]::new(4)
    $histogram = [int[]]::new(10)
    foreach ($rank in $Ranks) {
        $histogram[[math]::Floor(10 * $rank)]++
        $x = 2 * $rank - 1
        $previous, $legendre = 1.0, $x
        foreach ($degree in 1..4) {
            $scores[$degree - 1] += $legendre * [math]::Sqrt((2 * $degree + 1) / $Ranks.Count)
            $previous, $legendre = $legendre,
                (((2 * $degree + 1) * $x * $legendre - $degree * $previous) / ($degree + 1))
        }
    }

    # The upper tail of chi-squared on four degrees of freedom.
    $half = ($scores | ForEach-Object { $_ * $_ } | Measure-Object -Sum).Sum / 2
    $pValue = [math]::Exp(-$half) * (1 + $half)
    [pscustomobject]@{
        Parameter  = $Parameter
        Replicates = $Ranks.Count
        Shift      = $scores[0]
        Spread     = $scores[1]
        PValue     = $pValue
        Calibrated = $pValue -ge $Significance
        Histogram  = $histogram -join ' '
    }
}

# Variates for Simulate blocks. They share no code with the module, so one fault cannot hide in both.
function Get-NormalVariate([Random] $Random, [double] $Mean = 0, [double] $StdDev = 1, [int] $Count = 1) {
    for ($i = 0; $i -lt $Count; $i++) {
        $Mean + $StdDev * [math]::Sqrt(-2 * [math]::Log(1 - $Random.NextDouble())) *
            [math]::Cos(2 * [math]::PI * $Random.NextDouble())
    }
}

# Marsaglia and Tsang (2000), with the shape raised by one and brought back by a power of a uniform.
function Get-GammaVariate([Random] $Random, [double] $Shape, [double] $Rate = 1) {
    $d = $Shape + 2 / 3
    do {
        $z = Get-NormalVariate $Random
        $v = [math]::Pow(1 + $z / [math]::Sqrt(9 * $d), 3)
    } until ($v -gt 0 -and [math]::Log(1 - $Random.NextDouble()) -lt $z * $z / 2 + $d * (1 - $v + [math]::Log($v)))
    $d * $v * [math]::Pow(1 - $Random.NextDouble(), 1 / $Shape) / $Rate
}

function Get-BetaVariate([Random] $Random, [double] $A, [double] $B) {
    $first = Get-GammaVariate $Random $A
    $first / ($first + (Get-GammaVariate $Random $B))
}
