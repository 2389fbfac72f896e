$import = '$null = Get-Date; $watch = [Diagnostics.Stopwatch]::StartNew(); Import-Module $module; $watch.Elapsed.TotalMilliseconds | ConvertTo-Json'
$milliseconds = 1..9 | ForEach-Object { Invoke-NewPowerShell $import } | Sort-Object
New-BenchmarkRow 'Import-Module in a new PowerShell, ms' ('median of 9, from {0:F0} to {1:F0} ms' -f $milliseconds[0], $milliseconds[-1]) $milliseconds[4] -AtMost 300
