<#
.SYNOPSIS
Simulates one data set of Hosseini and Karimi's study and fits it by each method, on one thread.
.DESCRIPTION
The data are five trials at each point of a 20 by 20 unit grid, over a field of mean 0, variance 0.5 and range 1.
A row is emitted for each method. The script stands alone, so that a job or a remote session can run it; BayesPS must be
imported.
.EXAMPLE
./Invoke-SpatialReplicate.ps1 -Seed 7 -Smoothness 2.5 | Format-Table
#>
param(
    [Parameter(Mandatory)] [int] $Seed,
    [double] $Smoothness = 1.5,
    [string[]] $Method = @('MCEMG', 'AEMG', 'QPEM', 'APEM', 'Laplace', 'EP', 'Auto')
)
$ErrorActionPreference = 'Stop'
$ProgressPreference = $WarningPreference = 'SilentlyContinue'

$shared = @{ Family = 'Binomial'; Smoothness = $Smoothness; ThrottleLimit = 1 }
$data = New-SglmmSample @shared -GridSize 20 -Trials 5 -Intercept 0 -Variance 0.5 -Range 1 -Seed $Seed
foreach ($name in $Method) {
    # The sampler's seed differs from the data's, so that the two share no random numbers.
    $options = $name -eq 'MCEMG' ? @{ Seed = $Seed + 1000000 } : @{}
    if ($name -in 'QPEM', 'APEM') { $options.Radius = 3 }
    $fit = Invoke-SglmmFit @shared @options -InputObject $data -Response Response -Trials Trials -Method $name
    [pscustomobject]@{
        Seed       = $Seed
        Smoothness = $Smoothness
        Method     = $name
        Converged  = $fit.Converged
        Intercept  = $fit.Intercept
        Variance   = $fit.Variance
        Range      = $fit.Range
        Seconds    = $fit.Seconds
    }
}
