BeforeDiscovery {
    . "$PSScriptRoot/../../Common.ps1"
    $absent = -not (Find-ExternalData pmagpy-kent.txt)
}

BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    $lava = 66.1, 68.7, 70.1, 82.1, 79.5, 73.0, 69.3, 58.8, 51.4
}

Describe 'Measure-VmfDirection' {
    It "gives Kent's ellipse for PmagPy's example, and draws it" -Skip:$absent {
        $mean = Measure-VmfDirection -Path (Find-ExternalData pmagpy-kent.txt)
        $mean.KentZeta | Assert-Near 9.3046593033 1e-9
        $mean.KentEta | Assert-Near 7.805151237185 1e-9
        $mean.Fisherian | Should -BeFalse
        $mean | Export-BayesPlot TestDrive:/kent.svg
        'TestDrive:/kent.svg' | Should -FileContentMatch 'ellipse'
    }

    It 'takes both ends of a line alike with -Axial' {
        $mean = 'Trend,Plunge', '35,0', '225,0', '40,5', '220,5' | ConvertFrom-Csv | Measure-VmfDirection -Axial
        $mean.Declination | Assert-Near 40 1e-9
        $mean.Inclination | Assert-Near 0 1e-9
    }

    It 'shows an axis through the globe as a place' {
        $mean = 'Lat,Lon', '70,10', '-80,190', '75,10' | ConvertFrom-Csv | Measure-VmfDirection -Axial
        $mean.Latitude | Assert-Near 75 1e-9
        $mean | Out-String | Should -Match 'Latitude'
    }

    It 'finds inclinations alone in <Name>' -ForEach @(
        @{ Name = 'bare numbers'; Row = { $_ }; More = @{} }
        @{ Name = 'a core log'; Row = { @{ Depth = 3; Inc = $_ } }; More = @{} }
        @{ Name = 'rows with blank declinations'; Row = { @{ Dec = ''; Inc = $_ } }; More = @{} }
        @{ Name = 'a script block'; Row = { @{ Up = - $_ } }; More = @{ Inclination = { [math]::Abs($_.Up) } } }
    ) {
        $mean = $lava | ForEach-Object $Row | Measure-VmfDirection -InclinationOnly @More
        $mean.Inclination | Assert-Near 71.85 0.005
        $mean.ArithmeticMean | Assert-Near 68.7778 1e-4
    }

    It 'refuses an inclination beyond 90, and both switches at once' {
        { 50, 120 | Measure-VmfDirection -InclinationOnly } | Should -Throw -ErrorId 'InvalidInclination,*'
        { $lava | Measure-VmfDirection -InclinationOnly -Axial } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }
}

Describe 'A reversal test' {
    It 'is drawn as a net of both modes' {
        (New-VmfSample 5, 55 -Kappa 40 -Count 9 -Seed 1) + (New-VmfSample 185, -55 -Kappa 40 -Count 9 -Seed 2) |
            Test-VmfMeanDirection -Reversal -Simulations 100 | Export-BayesPlot TestDrive:/reversal.svg
        Get-Content TestDrive:/reversal.svg -Raw | Should -Match '(?s)The two polarities.*Equal-area net'
        'TestDrive:/reversal.svg' | Should -FileContentMatch 'Reversed, flipped'
    }
}
