# Dot-sourced by the tests of saving and of jobs: a small fit of every kind, and everything that commands say of a fit.

function Get-SmallFits {
    $WarningPreference = 'SilentlyContinue'
    $short = @{ Chains = 2; Draws = 50; Seed = 1 }
    $groups = Get-BayesDataSet lin-groups | Where-Object Group -In B, D
    $counties = Get-BayesDataSet nc-sids | Select-Object -First 60 *, @{ n = 'Size'; e = { $_.Births -gt 2000 ? 'large' : 'small' } }
    $spatial = @{ Family = 'Poisson'; Response = 'Deaths'; Exposure = 'Births'; Smoothness = 0.5; Seed = 1 }
    [ordered]@{
        Normal           = Get-BayesDataSet michelson | Where-Object Experiment -LE 2 | Invoke-NormalMcmc -Property Speed -GroupBy Experiment @short
        Categorical      = 'Low', 'Low|Mid', 'Mid', 'High', 'Mid|High', 'Low' | Get-DirichletPosteriorMean -Seed 1
        Species          = Get-BayesDataSet barro-colorado | Invoke-PitmanYorMcmc -CountProperty Trees @short
        DirectionSummary = Get-BayesDataSet red-beds | Measure-VmfDirection
        DirectionMixture = Get-BayesDataSet lin-mixture | Invoke-VmfDpGibbs @short
        DirectionTest    = $groups | Test-VmfMeanDirection -GroupBy Group -Alpha 0.1, 1 -Seed 1
        Spatial          = $counties | Invoke-SglmmFit @spatial -Covariate Size -Longitude Longitude -Latitude Latitude
        SpatialVecchia   = $counties | Invoke-SglmmFit @spatial -Method Vecchia -Neighbors 8
    }
}

function Get-Answers($Fits) {
    $WarningPreference = 'SilentlyContinue'
    $Fits
    $Fits | Where-Object { $_ -is [BayesPS.BayesFit] } | Get-BayesEstimate
    foreach ($fit in $Fits) {
        if ($fit -is [BayesPS.SampledFit]) {
            $fit | Get-BayesDraw | Select-Object -Last 3
            $fit | Get-BayesDensity | Select-Object -First 3
        }
        switch ($fit.GetType().Name) {
            SpeciesFit { $fit | Get-SpeciesPrediction -Additional 500; $fit | Get-SpeciesSpectrum | Select-Object -First 3 }
            VmfMixtureFit { $fit | Get-VmfCluster | Select-Object -First 3; $fit | Get-VmfCluster -Summary; Get-VmfPrediction -Fit $fit -Count 3 -Seed 1 }
            SglmmFit { Get-SglmmPrediction -Fit $fit -Threshold 0.002 | Select-Object -First 3 }
        }
    }
}

# Every property's name, type and exact value.
function ConvertTo-ExactText($Rows) {
    $lines = foreach ($row in $Rows) {
        $row.PSObject.Properties | Where-Object Name -NotIn 'RunspaceId', 'PSComputerName', 'PSShowComputerName', 'PSSourceJobInstanceId' | ForEach-Object {
            '{0} {1} {2}' -f $_.Name, ($null -eq $_.Value ? 'null' : $_.Value.GetType().Name), ($_.Value -is [double] ? $_.Value.ToString('R') : $_.Value)
        }
    }
    $lines -join "`n"
}
