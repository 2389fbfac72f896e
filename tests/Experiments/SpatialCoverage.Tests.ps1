# How often the 95% intervals of spatial fits hold the truth. BAYESPS_REPLICATES changes the 200 data sets of each case.
BeforeDiscovery {
    $surveys = [ordered]@{
        '0.05 events a site'    = @{ Family = 'Poisson'; Events = 0.05 }
        '0.5 events a site'     = @{ Family = 'Poisson'; Events = 0.5 }
        '5 events a site'       = @{ Family = 'Poisson'; Events = 5 }
        'One yes or no a site'  = @{ Family = 'Binomial'; Variance = 2.0 }
        'No field, 0.5 events'  = @{ Family = 'Poisson'; Events = 0.5; Variance = 0.0 }
        'Clustered, 2 events'   = @{ Family = 'Poisson'; Events = 2; Sites = 'clustered' }
        'Near twins, 2 events'  = @{ Family = 'Poisson'; Events = 2; Sites = 'twins' }
    }
    $cases = @(
        foreach ($name in $surveys.Keys) { @{ Name = $name; Fitted = 'Dense'; Case = $surveys[$name] } }
        foreach ($name in $surveys.Keys) {
            @{ Name = $name; Fitted = 'Vecchia'; Case = $surveys[$name] + @{ Fit = @{ Neighbors = 20 } } }
        }
        foreach ($method in 'QPEM', 'APEM') {
            @{
                Name = '5 events a site'; Fitted = $method
                Case = $surveys['5 events a site'] + @{ Fit = @{ Method = $method } }
            }
        }
        @{
            Name = 'Negative binomial, 5 events'; Fitted = 'Dense'
            Case = @{ Family = 'NegativeBinomial'; Events = 5; Draw = @{ Dispersion = 4 } }
        }
        @{ Name = 'Gaussian'; Fitted = 'Dense'; Case = @{ Family = 'Gaussian'; Draw = @{ Nugget = 0.2 } } }
    )
}

Describe 'Coverage of spatial intervals' {
    BeforeAll {
        $replicates = [int]($env:BAYESPS_REPLICATES ?? 200)
        $quantities = 'Intercept', 'Cover', 'Variance', 'Range', 'Surface', 'Total'
        $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../../artifacts/experiments").FullName
        $table = [Collections.Generic.List[object]]::new()
    }

    It 'misses in silence no more than it should: <Name>, <Fitted>' -ForEach $cases {
        $fits = 1..(2 * $replicates) |
            ForEach-Object { & "$PSScriptRoot/Invoke-CoverageReplicate.ps1" -Case $Case -Seed $_ } |
            Select-Object -First $replicates
        $row = [ordered]@{ Case = $Name; Fit = $Fitted }
        foreach ($column in @('Ep', 'Warned', 'PredictionWarned') + $quantities) {
            $row[$column] = [math]::Round(100 * ($fits | Measure-Object $column -Average).Average, 1)
        }
        $table.Add([pscustomobject] $row)
        $table | Export-Csv -LiteralPath "$folder/spatial-coverage.csv"

        # An interval may miss 8% of the time. Beyond that, the fit or the prediction must have warned.
        foreach ($quantity in $quantities) {
            $flag = $quantity -in 'Surface', 'Total' ? 'PredictionWarned' : 'Warned'
            $silentMisses = $fits | ForEach-Object { (1 - $_.$flag) * (1 - $_.$quantity) }
            ($silentMisses | Measure-Object -Average).Average | Should -BeLessOrEqual 0.08 -Because $quantity
        }
    }
}
