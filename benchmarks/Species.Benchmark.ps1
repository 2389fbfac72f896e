# The species sampler against the plain four-update one, and the time of whole commands.
$microbial = Find-ExternalData microbial.csv

if ($microbial) {
    $mixing = Invoke-EngineBenchmark SpeciesMixing (Import-Csv -LiteralPath $microbial |
        ForEach-Object { "$($_.Frequency)=$($_.Species)" })
    $measured = '{0:N0} against {1:N0}; a sweep gives {2:N2} against {3:N4}; mean discount {4:N3} and {5:N3}' -f
        $mixing.Ours.PerSecond, $mixing.Plain.PerSecond,
    $mixing.Ours.PerSweep, $mixing.Plain.PerSweep, $mixing.Ours.Discount, $mixing.Plain.Discount
    New-BenchmarkRow 'microbial: effective draws a second, times the four-update sampler' $measured `
        ($mixing.Ours.PerSecond / $mixing.Plain.PerSecond) -AtLeast 20
}
else { New-BenchmarkRow 'microbial: effective draws a second, times the four-update sampler' '' $null -AtLeast 20 }

$sets = [ordered]@{
    'barro-colorado' = (Get-BayesDataSet | Where-Object Name -EQ barro-colorado).Path; microbial = $microbial
}
foreach ($set in $sets.GetEnumerator()) {
    $seconds = if ($set.Value) {
        Invoke-NewPowerShell `
            ("Import-Module `$module; (Measure-Command { Invoke-PitmanYorMcmc -Seed 1 " +
                "-LiteralPath '$($set.Value -replace "'", "''")' }).TotalSeconds | ConvertTo-Json")
    }
    New-BenchmarkRow "$($set.Key): default fit, seconds" 'first call in a new PowerShell, reading included' `
        $seconds -AtMost 1
}

$million = @{ 1 = 50000; 2 = 6000; 3 = 2000; 5 = 3000; 10 = 2000; 50 = 940; 300 = 500; 5000 = 100; 100000 = 2 }
$fit = Invoke-PitmanYorMcmc -Spectrum $million -Seed 1
New-BenchmarkRow 'A million observations, 50,000 singletons: default fit, seconds' `
    ('smallest ESS {0:N0}' -f $fit.MinEss) (Measure-Seconds { Invoke-PitmanYorMcmc -Spectrum $million -Seed 1 })
New-BenchmarkRow 'Its prediction for a billion more, seconds' '' (Measure-Seconds { $fit | Get-SpeciesPrediction 1e9 })
New-BenchmarkRow 'Its predicted spectrum, seconds' '' (Measure-Seconds { $fit | Get-SpeciesSpectrum } -Runs 3)
