# Carries every kind of result from one platform to another: one saves the specimens and their answers, and the other
# opens them and must give the same answers, up to the rounding that differs between processors.
. "$PSScriptRoot/../Commands/Specimens.ps1"

function Export-Specimens([string] $Folder, [string] $Name) {
    $WarningPreference = 'SilentlyContinue'
    $null = [IO.Directory]::CreateDirectory($Folder)
    foreach ($specimen in Get-Specimen "$Name*") {
        $fits = @(& $specimen.Fit)
        $fits | Export-BayesFit -LiteralPath "$Folder/$($specimen.Name).json"
        $answers = ConvertTo-ExactText (Get-Answers $fits $specimen.Answers)
        [IO.File]::WriteAllText("$Folder/$($specimen.Name).txt", $answers)
    }
}

# Two lines of ConvertTo-ExactText.
function Test-SameLine([string] $Now, [string] $Then) {
    $label, $here = $Now -split ' Double '
    $otherLabel, $there = $Then -split ' Double '
    if ($label -cne $otherLabel) { return $false }
    [math]::Abs([double] $here - [double] $there) -le 1e-6 * [math]::Abs([double] $there) + 1e-12
}

function Test-Specimens([string] $Folder, [string] $Name) {
    $tally = @{ Passed = 0; Failed = 0; Skipped = 0 }
    foreach ($specimen in Get-Specimen "$Name*") {
        try {
            $fits = Import-BayesFit -LiteralPath "$Folder/$($specimen.Name).json" -ErrorAction Stop
            $now = (ConvertTo-ExactText (Get-Answers $fits $specimen.Answers)) -split '\r?\n'
            $then = [IO.File]::ReadAllText("$Folder/$($specimen.Name).txt") -split '\r?\n'
            if ($now.Count -ne $then.Count) { throw "It gives $($now.Count) values, and gave $($then.Count)." }
            for ($line = 0; $line -lt $now.Count; $line++) {
                if ($now[$line] -ceq $then[$line]) { continue }
                if (-not (Test-SameLine $now[$line] $then[$line])) { throw "$($now[$line]) was $($then[$line])." }
            }
            $tally.Passed++
        }
        catch {
            Write-Host "[-] The $($specimen.Name) fit from the other platform: $_"
            $tally.Failed++
        }
    }
    Write-Host "Fits from the other platform: $($tally.Passed) gave the same answers, and $($tally.Failed) did not."
    $tally
}
