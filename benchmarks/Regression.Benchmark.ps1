# Effective draws a second beside rstanarm. Each time covers reading the file, warm-up and the summary.
$cases = @(
    @{
        Path    = (Get-BayesDataSet | Where-Object Name -EQ sleep-study).Path
        Options = @{ Formula = 'Reaction ~ Days + (Days | Subject)' }
        Peer    = 'stan_lmer'
    }
    @{
        Path        = Find-ExternalData herds.csv
        Options     = @{ Formula = 'Cases ~ factor(Period) + (1 | Herd)'; Trials = 'Size' }
        Peer        = 'stan_glmer'
        PeerFormula = 'cbind(Cases, Size - Cases) ~ factor(Period) + (1 | Herd)'
    }
    @{
        Path    = Find-ExternalData wells.csv
        Options = @{ Formula = 'Switched ~ Arsenic + Distance + Education' }
        Peer    = 'stan_glm'
    }
)

foreach ($case in $cases) {
    $work = "$($case.Options.Formula): MinEss a second, over $($case.Peer)"
    if (-not $case.Path) {
        New-BenchmarkRow $work '' $null -AtLeast 20
        continue
    }

    $options = $case.Options + @{ LiteralPath = $case.Path; Seed = 1 }
    $ess = (Invoke-BayesRegression @options).MinEss
    $seconds = Measure-Seconds { Invoke-BayesRegression @options | Get-BayesEstimate }
    $first = Invoke-NewPowerShell @"
Import-Module `$module
`$options = '$(($options | ConvertTo-Json -Compress) -replace "'", "''")' | ConvertFrom-Json -AsHashtable
(Measure-Command { Invoke-BayesRegression @options | Get-BayesEstimate }).TotalSeconds | ConvertTo-Json
"@
    $peerFormula = $case.PeerFormula ?? $options.Formula
    $theirs = Invoke-Peer Rscript "$PSScriptRoot/peers/regression.R", $case.Peer, $case.Path, $peerFormula
    $measured = 'MinEss {0:N0} in {1:N3} s' -f $ess, $seconds
    $theirRate = $theirs ? $theirs.MinEss / $theirs.Seconds : $null
    if ($theirs) { $measured += ' against {0:N0} in {1:N2} s' -f $theirs.MinEss, $theirs.Seconds }
    New-BenchmarkRow $work $measured ($theirs ? $ess / $seconds / $theirRate : $null) -AtLeast 20
    New-BenchmarkRow 'The same, as a first call' ('{0:N2} s' -f $first) ($theirs ? $ess / $first / $theirRate : $null)
}
