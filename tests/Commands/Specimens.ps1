# Dot-sourced by the tests that hold every result to the same promises.
#
# A specimen is a script, Models/<Model>/Specimens/<Name>.ps1, that returns a table:
#   Fit         makes a small result
#   Answers     optional; gives what the model's own commands say of one of its rows
#   LevelError  optional; the error of a result that cannot give its intervals at another level
#   Corrected   optional; by type of row, the properties whose recorded answers were wrong. Another test holds the right
# ones Beside it, <Name>.json is that result as a release saved it, and <Name>.answers.json is what it answered then.

function Get-Specimen([string] $Name = '*') {
    $folders = Get-ChildItem -LiteralPath "$PSScriptRoot/Models" -Directory -Recurse -Filter Specimens
    foreach ($script in $folders | Get-ChildItem -Filter "$Name.ps1") {
        $stem = Join-Path $script.DirectoryName $script.BaseName
        $specimen = & $script.FullName
        $specimen.Answers ??= $null
        $specimen.LevelError ??= $null
        $specimen.Corrected ??= $null
        $specimen + @{ Name = $script.BaseName; Fixture = "$stem.json"; Recorded = "$stem.answers.json" }
    }
}

function New-SpecimenFit([string] $Name) {
    $WarningPreference = 'SilentlyContinue'
    & (Get-Specimen $Name).Fit
}

# The rows, and what the shared commands and the model's own say of them. Recorded answers keep this order.
function Get-Answers($Fits, [scriptblock] $Own) {
    $WarningPreference = 'SilentlyContinue'
    $Fits
    $Fits | Where-Object { $_ -is [BayesPS.BayesFit] } | Get-BayesEstimate
    foreach ($fit in $Fits) {
        if ($fit -is [BayesPS.SampledFit]) {
            $fit | Get-BayesDraw | Select-Object -Last 3
            $fit | Get-BayesDensity | Select-Object -First 3
        }
        if ($Own) { & $Own $fit }
    }
}

# Every property's name, type and exact value.
function ConvertTo-ExactText($Rows) {
    $addedByJobs = 'RunspaceId', 'PSComputerName', 'PSShowComputerName', 'PSSourceJobInstanceId'
    $lines = foreach ($row in $Rows) {
        foreach ($property in $row.PSObject.Properties) {
            if ($property.Name -in $addedByJobs) { continue }
            $value = $property.Value
            $type = $null -eq $value ? 'null' : $value.GetType().Name
            if ($value -is [datetime]) { $value = $value.ToString('o') }
            if ($value -is [double]) { $value = $value.ToString('R', [cultureinfo]::InvariantCulture) }
            "$($property.Name) $type $value"
        }
    }
    $lines -join "`n"
}
