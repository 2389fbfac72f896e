# The exact sum's targets, on the first call of a session, and Enumerate beside Exact as the reports grow.
$priors = @{ CategoryPrior = 1, 2, 3; ReportPrior = (5, 1, 1, 2), (1, 4, 2, 2), (1, 1, 6, 3) }

$targets = [ordered]@{
    'Exact, 3 categories and 300 reports' = 'Get-DirichletPosteriorMean -CategoryPrior 1, 2, 3 ' +
        '-ReportPrior (5, 1, 1, 2), (1, 4, 2, 2), (1, 1, 6, 3) -Report (@(1, 2, 3, 4) * 75) -Method Exact'
    'Auto, the crime survey'              = 'Get-BayesDataSet crime-survey | ' +
        'Get-DirichletPosteriorMean -Property Report -CountProperty Count'
}
foreach ($work in $targets.Keys) {
    $first = Invoke-NewPowerShell `
        "Import-Module `$module; (Measure-Command { $($targets[$work]) }).TotalSeconds | ConvertTo-Json"
    $command = [scriptblock]::Create($targets[$work])
    $later = Measure-Seconds $command -Runs 3
    New-BenchmarkRow "${work}: seconds, first call" `
        ('{0}; later calls take {1:N3} s' -f (& $command)[0].Method, $later) $first -AtMost 1
}

foreach ($count in 8, 12, 14, 16, 100, 1000) {
    $reports = foreach ($i in 1..$count) { $i % 4 + 1 }
    $exact = Measure-Seconds { Get-DirichletPosteriorMean @priors -Report $reports -Method Exact } -Runs 3 -Cold
    $listed = $count -le 16 ? ('{0:N4} s' -f (Measure-Seconds {
        Get-DirichletPosteriorMean @priors -Report $reports -Method Enumerate
    } -Runs 3 -Cold)) : 'is refused'
    New-BenchmarkRow "Exact, 3 categories and $count reports: seconds" "Enumerate $listed" $exact
}

$million = Get-BayesDataSet crime-survey | ForEach-Object { @{ Report = $_.Report; Count = 1500 * $_.Count } }
$sample = { $million | Get-DirichletPosteriorMean -Property Report -CountProperty Count -Seed 1 }
New-BenchmarkRow 'MonteCarlo, the crime survey times 1,500: seconds' ('MinEss {0:N0}' -f (& $sample)[0].MinEss) `
    (Measure-Seconds $sample -Runs 3 -Cold)

foreach ($unknown in 200, 2000) {
    $answers = 1..5 | ForEach-Object { @{ Answer = $_; Count = $_ * $unknown } }
    $answers += @{ Answer = '?'; Count = $unknown }
    $share = { $answers | Get-DirichletPosteriorMean -Unknown ? -Property Answer -Seed 1 | Get-CategoryShare 4, 5 }
    New-BenchmarkRow "Exact, 5 categories and $unknown non-answers, with a share: seconds" '' `
        (Measure-Seconds $share -Runs 3)
}
