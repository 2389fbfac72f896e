# Many small comparisons, a large log against the reader alone, and the cost of a first call.
param([int] $Rows = 1000000)

$folder = [IO.Directory]::CreateTempSubdirectory('BayesPS').FullName
$random = [Random]::new(1)

function Get-Milliseconds {
    (20 / [math]::Pow(1 - $random.NextDouble(), 0.25)).ToString('F3', [cultureinfo]::InvariantCulture)
}

# Two versions of some endpoints, in a block of rows that is repeated.
function New-LogFile([string] $Name, [int] $Endpoints, [int] $Block, [int] $Repeats) {
    $lines = foreach ($row in 0..($Block - 1)) {
        "v$(1 + $row % 2),/api/e$(($row -shr 1) % $Endpoints),$(Get-Milliseconds)`n"
    }
    $path = Join-Path $folder $Name
    [IO.File]::WriteAllText($path, "Version,Endpoint,Milliseconds`n" + (-join $lines) * $Repeats)
    $path
}

# No command only reads, so this calls the internal reader and throws its batches away.
function Read-Only([string] $Path) {
    $data = [AppDomain]::CurrentDomain.GetAssemblies().Where({ $_.GetName().Name -eq 'BayesPS.Data' })[0]
    $options = [Activator]::CreateInstance($data.GetType('BayesPS.Data.ReadOptions'))
    $read = $data.GetType('BayesPS.Data.TableReader').GetMethods().Where({
        $_.Name -eq 'Read' -and $_.GetParameters().Count -eq 3
    })[0]
    foreach ($batch in $read.Invoke($null, @($Path, $options, [Threading.CancellationToken]::None))) { }
}

try {
    $common = @{ Property = 'Milliseconds'; GroupBy = 'Version'; Within = 'Endpoint'; WarningAction = 'Ignore' }
    $suite = New-LogFile 'suite.csv' -Endpoints 1000 -Block 60000 -Repeats 1
    $quantities = [ordered] @{
        means = @{}; 'geometric means' = @{ Family = 'LogNormal' }; medians = @{ Quantile = 0.5 }
    }
    foreach ($name in $quantities.Keys) {
        $quantity = $quantities[$name]
        $seconds = Measure-Seconds { Compare-BayesGroup -LiteralPath $suite @common @quantity -RelativeTolerance 0.05 }
        New-BenchmarkRow "1,000 comparisons of $name by -Within, 30 values a side" 'seconds, reading included' `
            $seconds -AtMost 1
    }

    $samples = foreach ($sample in 0..1000) { , [double[]] (1..30 | ForEach-Object { 20 + $random.NextDouble() }) }
    $seconds = Measure-Seconds -Runs 3 {
        foreach ($index in 1..1000) { Compare-BayesGroup $samples[$index - 1] $samples[$index] -WarningAction Ignore }
    }
    New-BenchmarkRow '1,000 separate calls, 30 values a side' 'seconds' $seconds -AtMost 1

    $log = New-LogFile 'log.csv' -Endpoints 20 -Block 20000 -Repeats ($Rows / 20000)
    foreach ($case in @{ Name = 'means'; Given = @{} }, @{ Name = '95th percentiles'; Given = @{ Quantile = 0.95 } }) {
        $given = $case.Given
        $compare = { Compare-BayesGroup -LiteralPath $log @common @given }
        $null = & $compare
        $ours, $reading = Measure-Alternately { Measure-Seconds $compare -Runs 1 -Cold } `
            { Measure-Seconds { Read-Only $log } -Runs 1 -Cold }
        $work = 'A log of {0:N0} rows, {1}, over reading it' -f $Rows, $case.Name
        New-BenchmarkRow $work ('{0:N3} s against {1:N3} s' -f $ours, $reading) ($ours / $reading) -AtMost 1.5
    }

    $builtIn = Measure-Seconds { Import-Csv -LiteralPath $log | Out-Null } -Runs 1 -Cold
    New-BenchmarkRow 'The same, over Import-Csv | Out-Null' ('{0:N3} s against {1:N2} s' -f $ours, $builtIn) `
        ($ours / $builtIn)

    $first = foreach ($run in 1..3) {
        Invoke-NewPowerShell `
            'Import-Module $module; (Measure-Command { Compare-BayesGroup (3, 1, 4, 2) (5, 9, 2, 6) }).TotalSeconds | ConvertTo-Json'
    }
    New-BenchmarkRow 'One comparison, as the first call of a process' 'seconds' @($first | Sort-Object)[1]
}
finally {
    Remove-Item -LiteralPath $folder -Recurse -Force
}
