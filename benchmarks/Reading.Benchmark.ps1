# Reading a large CSV file against Import-Csv, its growth with size, and the cost of a first call.
param([int] $Rows = 1000000)

$folder = [IO.Directory]::CreateTempSubdirectory('BayesPS').FullName

# Three columns, in blocks of 10,000 different rows.
function New-TableFile([string] $Name, [int] $Count) {
    $random = [Random]::new(1)
    $block = -join (1..10000 | ForEach-Object {
        [string]::Format([cultureinfo]::InvariantCulture, "S{0},{1},{2:F3}`n", $_ % 50, $_,
            800 + 100 * $random.NextDouble())
    })
    $path = Join-Path $folder $Name
    $writer = [IO.StreamWriter]::new($path)
    $writer.Write("Site,Run,Speed`n")
    1..($Count / 10000) | ForEach-Object { $writer.Write($block) }
    $writer.Dispose()
    $path
}

try {
    $small = New-TableFile 'small.csv' $Rows
    $large = New-TableFile 'large.csv' (10 * $Rows)
    $count = '{0:N0}' -f $Rows

    # A new process, so that the first call pays for loading and compiling, and the memory is the command's own.
    $fresh = Invoke-NewPowerShell @"
Import-Module `$module
`$first = Measure-Command { Invoke-NormalMcmc -Path '$($small -replace "'", "''")' -Property Speed -Seed 1 }
`$before = (Get-Process -Id `$PID).PeakWorkingSet64
`$null = Invoke-NormalMcmc -Path '$($large -replace "'", "''")' -Property Speed -Seed 1
@{
    Seconds = `$first.TotalSeconds
    Growth = ((Get-Process -Id `$PID).PeakWorkingSet64 - `$before) / 1MB
} | ConvertTo-Json -Compress
"@
    $ours = Measure-Seconds { Invoke-NormalMcmc -Path $small -Property Speed -Seed 1 }
    $tenfold = Measure-Seconds { Invoke-NormalMcmc -Path $large -Property Speed -Seed 1 } -Runs 3 -Cold

    # Rows are thrown away as they come, which is Import-Csv at its quickest.
    $peer = Measure-Seconds { Import-Csv -LiteralPath $small | Out-Null } -Runs 3 -Cold
    $import = Measure-Seconds { Import-BayesData -LiteralPath $small | Out-Null } -Runs 3 -Cold

    New-BenchmarkRow "Invoke-NormalMcmc -Path, $count rows" `
        ('times faster than Import-Csv alone ({0:F3} s against {1:F2} s)' -f $ours, $peer) ($peer / $ours) -AtLeast 5
    New-BenchmarkRow 'The same, as the first call of a process' `
        ('times faster than Import-Csv alone ({0:F3} s)' -f $fresh.Seconds) ($peer / $fresh.Seconds)
    New-BenchmarkRow 'Ten times the rows' ('times the time ({0:F2} s)' -f $tenfold) ($tenfold / $ours) -AtMost 13
    New-BenchmarkRow 'Ten times the rows' 'MB more peak memory' $fresh.Growth
    New-BenchmarkRow "Import-BayesData, $count typed rows" ('times faster than Import-Csv ({0:F2} s)' -f $import) `
        ($peer / $import)
}
finally {
    Remove-Item -LiteralPath $folder -Recurse -Force
}
