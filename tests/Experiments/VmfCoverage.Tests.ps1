# How often the direction commands' intervals cover, and their tests reject. A cell outside 92 to 98% must be one that
# the command warns of, or whose true coverage it reports.
BeforeAll {
    if (-not ('DirectionSimulation' -as [type])) { Add-Type -Path "$PSScriptRoot/DirectionSimulation.cs" }
    $folder = [IO.Directory]::CreateDirectory("$PSScriptRoot/../../artifacts/experiments").FullName
    $path = Join-Path $TestDrive directions.csv
    $eachReplicate = @{ LiteralPath = $path; GroupBy = 'Replicate'; WarningAction = 'SilentlyContinue' }
    $script:seed = 0

    function Write-Simulation([scriptblock] $Fill) {
        $simulation = [DirectionSimulation]::new($path, ++$script:seed)
        try { & $Fill $simulation } finally { $simulation.Dispose() }
    }

    function Get-Share([object[]] $Rows, [scriptblock] $Holds) { $Rows.Where($Holds).Count / $Rows.Count }

    # The sine of the angle by which the true mean lies towards an axis.
    function Get-Offset([double[]] $Truth, [double] $Declination, [double] $Inclination) {
        [DirectionSimulation]::Dot($Truth, [DirectionSimulation]::Vector($Declination, $Inclination))
    }

    function Get-Sine([double] $Degrees) { [math]::Sin($Degrees * [math]::PI / 180) }

    function Test-InCone($Mean, [double[]] $Truth) {
        $cosine = Get-Offset $Truth $Mean.Declination $Mean.Inclination
        $null -eq $Mean.Alpha95 -or $cosine -ge (Get-Sine (90 - $Mean.Alpha95))
    }
}

Describe 'Coverage of the direction commands' {
    It "is 95% for Fisher's cone and the axial one, and as stated for Kent's ellipse" {
        $truth = [DirectionSimulation]::Vector(0, 45)
        $table = foreach ($stretch in 1, 2) {
            foreach ($size in 5, 10, 25, 50, 100) {
                Write-Simulation { param($Simulation) $Simulation.AddSamples(2000, $size, 45, 40, $stretch, $false) }
                $means = Measure-VmfDirection @eachReplicate
                [pscustomobject]@{
                    Stretch      = $stretch
                    Size         = $size
                    Fisher       = Get-Share $means { Test-InCone $_ $truth }
                    Kent         = Get-Share $means {
                        $major = Get-Offset $truth $_.KentZetaDeclination $_.KentZetaInclination
                        $minor = Get-Offset $truth $_.KentEtaDeclination $_.KentEtaInclination
                        [double]::Hypot($major / (Get-Sine $_.KentZeta), $minor / (Get-Sine $_.KentEta)) -le 1
                    }
                    KentStated   = $means[0].KentCoverage
                    NotFisherian = Get-Share $means { $_.Fisherian -eq $false }
                    Axial        = Get-Share (Measure-VmfDirection @eachReplicate -Axial) { Test-InCone $_ $truth }
                }
            }
        }
        $table | Export-Csv -LiteralPath "$folder/coverage-means.csv"
        $table | Where-Object { [math]::Abs($_.Kent - $_.KentStated) -gt 0.035 } | Should -BeNullOrEmpty
        $round = $table | Where-Object Stretch -EQ 1
        $round.Fisher + $round.Axial | Where-Object { $_ -lt 0.92 -or $_ -gt 0.98 } | Should -BeNullOrEmpty
    }

    It 'is near 95% for the mean of inclinations alone' {
        $table = foreach ($inclination in 20, 60, 80) {
            foreach ($size in 10, 50) {
                Write-Simulation { param($Simulation) $Simulation.AddSamples(400, $size, $inclination, 30, 1, $false) }
                $means = Measure-VmfDirection @eachReplicate -InclinationOnly
                [pscustomobject]@{
                    Inclination = $inclination
                    Size        = $size
                    Covered     = Get-Share $means { $_.Lower -le $inclination -and $inclination -le $_.Upper }
                    InAlpha95   = Get-Share $means { [math]::Abs($_.Inclination - $inclination) -le $_.Alpha95 }
                    Estimate    = ($means | Measure-Object Inclination -Average).Average
                    Arithmetic  = ($means | Measure-Object ArithmeticMean -Average).Average
                }
            }
        }
        $table | Export-Csv -LiteralPath "$folder/coverage-inclinations.csv"
        $table | Where-Object Covered -LT 0.92 | Should -BeNullOrEmpty
    }

    It "is near 95% for the fold test's interval, from the size at which it stops warning" {
        $table = foreach ($size in 6, 10, 16, 25, 50) {
            foreach ($percent in 0, 50, 100) {
                Write-Simulation { param($Simulation) $Simulation.AddFolds(500, $size, 30, $percent) }
                $tests = Test-VmfFold @eachReplicate -Seed 1
                [pscustomobject]@{
                    Size    = $size
                    Percent = $percent
                    Covered = Get-Share $tests { $_.Lower -le $percent -and $percent -le $_.Upper }
                }
            }
        }
        $table | Export-Csv -LiteralPath "$folder/coverage-fold.csv"
        foreach ($size in $table | Where-Object Size -GE 25 | Group-Object Size) {
            ($size.Group | Measure-Object Covered -Average).Average | Should -BeGreaterOrEqual 0.92
        }
    }

    It 'has the bootstrap reject a true common mean no more than one time in twenty' {
        $cases = @(
            @{ Sizes = 6, 6; Kappas = 30, 30; Stretch = 1 }
            @{ Sizes = 12, 12; Kappas = 30, 30; Stretch = 1 }
            @{ Sizes = 30, 30; Kappas = 30, 30; Stretch = 1 }
            @{ Sizes = 8, 30; Kappas = 15, 80; Stretch = 1 }
            @{ Sizes = 30, 30; Kappas = 100, 100; Stretch = 3 }
        )
        $table = foreach ($case in $cases) {
            Write-Simulation {
                param($Simulation)
                $Simulation.AddSamples(1000, $case.Sizes[0], 45, $case.Kappas[0], $case.Stretch, $false)
                $Simulation.AddSamples(1000, $case.Sizes[1], 45, $case.Kappas[1], $case.Stretch, $true)
            }
            $tests = Test-VmfMeanDirection @eachReplicate -Reversal -Kappa $case.Kappas -Simulations 1000 -Seed 1
            [pscustomobject]@{
                Sizes     = "$($case.Sizes)"
                Kappas    = "$($case.Kappas)"
                Stretch   = $case.Stretch
                Bootstrap = Get-Share $tests { $_.BootstrapP -le 0.05 }
                WatsonV   = Get-Share $tests { $_.ReversalClass -eq 'Negative' }
                WatsonF   = Get-Share $tests { $_.WatsonP -le 0.05 }
            }
        }
        $table | Export-Csv -LiteralPath "$folder/coverage-common-mean.csv"

        # Three binomial standard deviations above 0.05.
        $table | Where-Object Bootstrap -GT 0.071 | Should -BeNullOrEmpty
    }
}
