BeforeAll {
    if (-not ('SimulatedCommunity' -as [type])) { Add-Type -Path "$PSScriptRoot/SimulatedCommunity.cs" }
    $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../../artifacts/experiments").FullName
    $abundances = @{
        Forest = (Get-BayesDataSet barro-colorado).Trees
        Even   = 1..200 | ForEach-Object { 1 + $_ / 100 }

        # A power law, whose samples have a Pitman–Yor spectrum with a discount of a half.
        Endless = 1..20000 | ForEach-Object { [math]::Pow($_ + 100, -2) }
    }
    $read = @{
        LiteralPath = "$TestDrive/samples.csv"; FrequencyProperty = 'Frequency'; CountProperty = 'Species'
        GroupBy = 'Replicate'; Seed = 1; WarningAction = 'Ignore'
    }

    function Measure-Covered([object[]] $Rows, [string] $Quantity, [double] $Truth) {
        $Rows.Where({ $_."${Quantity}Lower" -le $Truth -and $Truth -le $_."${Quantity}Upper" }).Count / $Rows.Count
    }
}

Describe 'The 95% intervals of diversity' {
    It 'cover for <Name>, with a sample of <Size>' -ForEach @(
        @{ Name = 'Forest'; Size = 100; Unit = 0 }
        @{ Name = 'Forest'; Size = 450; Unit = 0 }
        @{ Name = 'Forest'; Size = 3000; Unit = 0 }
        @{ Name = 'Even'; Size = 450; Unit = 0 }
        @{ Name = 'Forest'; Size = 20; Unit = 25 }
    ) {
        $community = [SimulatedCommunity]::new($abundances[$Name], $Unit)
        $null = $community.WriteSamples($read.LiteralPath, 500, $Size, [Random]::new(1))
        $arguments = $read + ($Unit ? @{ UnitCount = $Size } : @{})
        $half, $double = ($Size / 2), (2 * $Size)
        $rarefied, $extrapolated =
            (Get-SpeciesCurve @arguments -Size $half, $double).Where({ $_.Size -eq $half }, 'Split')
        $atCoverage = Get-SpeciesCurve @arguments -Coverage $community.CoverageAt($Size)
        $whole = Measure-SpeciesDiversity @arguments

        $cases = ('Half', $rarefied, $half), ('Double', $extrapolated, $double), ('Coverage', $atCoverage, $Size)
        $rows = foreach ($case in $cases) {
            $at, $points, $trueSize = $case
            [pscustomobject]@{
                At      = $at
                Species = Measure-Covered $points Species $community.SpeciesAt($trueSize)
                Shannon = Measure-Covered $points Shannon $community.ShannonAt($trueSize)
                Simpson = Measure-Covered $points Simpson $community.SimpsonAt($trueSize)
            }
        }
        $asymptotes = [pscustomobject]@{
            At      = 'Whole, from a coverage of {0:F2}' -f $community.CoverageAt($Size)
            Species = Measure-Covered $whole EstimatedSpecies $abundances[$Name].Count
            Shannon = Measure-Covered $whole EstimatedShannon $community.Shannon
            Simpson = Measure-Covered $whole EstimatedSimpson $community.Simpson
        }
        $rows + $asymptotes | Export-Csv -LiteralPath "$folder/diversity-$Name-$Size.csv"

        # The asymptotes are lower bounds, so only the curves are held to their level.
        $rows.Species + $rows.Shannon + $rows.Simpson | Should -BeGreaterThan 0.85
    }
}

Describe 'The check of the Pitman–Yor forecast' {
    It 'is <Verdict> for <Name>, with a sample of <Size>' -ForEach @(
        @{ Name = 'Endless'; Size = 1000; Verdict = 'passed' }
        @{ Name = 'Forest'; Size = 450; Verdict = 'passed' }
        @{ Name = 'Forest'; Size = 3000; Verdict = 'failed' }
        @{ Name = 'Forest'; Size = 20000; Verdict = 'failed' }
        @{ Name = 'Even'; Size = 450; Verdict = 'failed' }
    ) {
        $replicates = 200
        $community = [SimulatedCommunity]::new($abundances[$Name], 0)
        $actual = $community.WriteSamples($read.LiteralPath, $replicates, $Size, [Random]::new(1))
        $forecasts = Invoke-PitmanYorMcmc @read -Chains 1 -Draws 300 | Get-SpeciesPrediction -WarningAction Ignore
        $held = $forecasts.Where({ $_.Lower -le $actual[[int] $_.Group] -and $actual[[int] $_.Group] -le $_.Upper })
        $row = [pscustomobject]@{
            Passed        = $forecasts.Where({ $_.Reliable }).Count
            Held          = $held.Count
            PassedAndHeld = $held.Where({ $_.Reliable }).Count
            Actual        = ($actual | Measure-Object -Average).Average
            PitmanYor     = ($forecasts | Measure-Object NewSpecies -Average).Average
            Chao          = ($forecasts | Measure-Object ChaoNewSpecies -Average).Average
        }
        $row | Export-Csv -LiteralPath "$folder/forecast-$Name-$Size.csv"
        $row.Passed -gt $replicates / 2 | Should -Be ($Verdict -eq 'passed')
    }
}
