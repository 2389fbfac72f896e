# Effective draws a second beside MCMCpack and JAGS, the cost of piping, and scaling in the number of groups.
$michelson = (Get-BayesDataSet | Where-Object Name -EQ michelson).Path
$draws = 50000

$sample = { Invoke-NormalMcmc -LiteralPath $michelson -Property Speed -Draws $draws -Seed 1 }
$ess = (& $sample).MinEss
$seconds = Measure-Seconds { & $sample | Get-BayesEstimate }
$first = Invoke-NewPowerShell @"
Import-Module `$module
(Measure-Command { Invoke-NormalMcmc -LiteralPath '$($michelson -replace "'", "''")' -Property Speed ``
    -Draws $draws -Seed 1 | Get-BayesEstimate }).TotalSeconds | ConvertTo-Json
"@
New-BenchmarkRow 'Michelson, 4 x 50,000: MinEss a second' `
    ('MinEss {0:N0} in {1:N3} s; the first call of a session takes {2:N3} s' -f $ess, $seconds, $first) `
    ($ess / $seconds)

foreach ($peer in @{ Name = 'MCMCpack'; AtLeast = 5 }, @{ Name = 'JAGS'; AtLeast = $null }) {
    $theirs = Invoke-Peer Rscript "$PSScriptRoot/peers/normal-$($peer.Name.ToLowerInvariant()).R", $michelson, $draws
    $measured = $theirs ? ('MinEss {0:N0} in {1:N2} s' -f $theirs.MinEss, $theirs.Seconds) : ''
    $ratio = $theirs ? $ess / $seconds / ($theirs.MinEss / $theirs.Seconds) : $null
    New-BenchmarkRow "The same, over $($peer.Name) and summarise_draws" $measured $ratio -AtLeast $peer.AtLeast
}

$random = [Random]::new(1)
$numbers = foreach ($i in 1..1000000) { $random.NextDouble() }
$ours, $builtIn = Measure-Alternately { Measure-Seconds { $numbers | Invoke-NormalMcmc -Seed 1 } -Runs 1 -Cold } `
    { Measure-Seconds { $numbers | Measure-Object -Average } -Runs 1 -Cold }
New-BenchmarkRow 'A million piped numbers, over Measure-Object -Average' `
    ('{0:N2} s against {1:N2} s' -f $ours, $builtIn) ($ours / $builtIn) -AtMost 1.5

$few, $many = foreach ($groups in 100, 1000) {
    $rows = foreach ($i in 0..(20 * $groups - 1)) { [pscustomobject]@{ Batch = $i % $groups; Value = $numbers[$i] } }
    Measure-Seconds {
        $rows | Invoke-NormalMcmc -Property Value -GroupBy Batch -Seed 1
    } -Runs ($groups -eq 100 ? 3 : 1) -Cold:($groups -gt 100)
}
New-BenchmarkRow '1,000 groups of 20, over 100 groups' ('{0:N2} s against {1:N2} s' -f $many, $few) `
    ($many / $few) -AtMost 13
