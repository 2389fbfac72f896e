BeforeDiscovery {
    . "$PSScriptRoot/../../Common.ps1"
    $azores = Find-ExternalData pmagpy-azores-sites.txt
}

BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $beds = Get-BayesDataSet red-beds

    function Assert-RedBeds([Parameter(ValueFromPipeline)] $Mean) {
        $Mean.Declination | Assert-Near 144.1948459202 1e-6
        $Mean.Inclination | Assert-Near 57.19524525249 1e-6
    }
}

Describe 'Measure-VmfDirection' {
    It "gives Fisher's statistics" {
        $mean = $beds | Measure-VmfDirection
        $mean | Assert-RedBeds
        $mean.ResultantLength | Assert-Near 25.770503695 1e-6
        $mean.Precision | Assert-Near 108.9342157368 1e-6
        $mean.Kappa | Assert-Near 113.2915843663 1e-6
        $mean.Alpha95 | Assert-Near 2.728517608734 1e-6
        $mean.Latitude | Should -BeNullOrEmpty
    }

    It 'finds <Dec> and <Inc>, beside a position' -ForEach @(
        @{ Dec = 'declination'; Inc = 'INCLINATION' }, @{ Dec = 'dir_dec'; Inc = 'dir_inc' }
        @{ Dec = 'site_dec'; Inc = 'site_inc' }
        @{ Dec = 'D'; Inc = 'I' }, @{ Dec = 'Trend'; Inc = 'Plunge' }, @{ Dec = 'Dec (°)'; Inc = 'Inc (°)' }
    ) {
        $beds | ForEach-Object { @{ $Dec = $_.Dec; $Inc = $_.Inc; lat = 38; lon = 334 } } | Measure-VmfDirection |
            Assert-RedBeds
    }

    It 'takes the columns that parameters name, and wraps declinations' {
        $beds | ForEach-Object { @{ Dec = 0; Inc = 0; a = $_.Dec - 720; b = $_.Inc } } |
            Measure-VmfDirection -Declination a -Inclination b | Assert-RedBeds
    }

    It 'normalises vectors' {
        $mean = @{ X = 100; Y = 0; Z = 0 }, @{ X = 0; Y = 1e-9; Z = 0 }, @{ X = 2; Y = 2; Z = 0 } | Measure-VmfDirection
        $mean.Declination | Assert-Near 45 1e-12
    }

    It 'averages places across the date line' {
        $mean = @{ Lat = 10; Lon = 179 }, @{ Lat = 10; Lon = -175 } | Measure-VmfDirection
        $mean.Longitude | Assert-Near -178 1e-9
        $mean.Latitude | Assert-Near 10.01 0.01
        $mean | Out-String | Should -Match 'Latitude'
    }

    It 'reads a headerless file as angles, unless it holds unit vectors' {
        $beds | ForEach-Object { "$($_.Dec) $($_.Inc) 1.5e-5" } | Set-Content TestDrive:/angles.txt
        Measure-VmfDirection -Path TestDrive:/angles.txt | Assert-RedBeds
        Import-BayesData TestDrive:/angles.txt | Measure-VmfDirection | Assert-RedBeds

        '0.6 0 0.8', '0 0.6 0.8' | Set-Content TestDrive:/vectors.txt
        (Measure-VmfDirection -Path TestDrive:/vectors.txt).Declination | Assert-Near 45 1e-9
    }

    It 'refuses mixed tilt corrections until they are grouped' {
        $rows = foreach ($tilt in 0, 100) {
            $beds | Select-Object Dec, Inc, @{ Name = 'dir_tilt_correction'; Expression = { $tilt } }
        }
        { $rows | Measure-VmfDirection } |
            Should -Throw -ErrorId 'MixedTiltCorrections,*' -ExpectedMessage '*-GroupBy dir_tilt_correction*'
        { $rows | Invoke-VmfDpGibbs } | Should -Throw -ErrorId 'MixedTiltCorrections,*'
        ($rows | Measure-VmfDirection -GroupBy dir_tilt_correction).Observations | Should -Be 26, 26
    }

    It 'takes a MagIC table as it comes' -Skip:(-not $azores) {
        $path = Find-ExternalData pmagpy-azores-sites.txt
        $expected = Get-Content $path | Select-Object -Skip 1 | ConvertFrom-Csv -Delimiter "`t" |
            Measure-VmfDirection -Dec dir_dec -Inc dir_inc
        (Measure-VmfDirection -Path $path).Declination | Should -Be $expected.Declination
    }

    It 'gives null and a warning for <Name>' -ForEach @(
        @{ Name = 'one direction'; Rows = @(@{ Dec = 10; Inc = 20 }); Absent = 'Precision' }
        @{ Name = 'identical directions'; Rows = @(@{ Dec = 10; Inc = 20 }) * 3; Absent = 'Kappa' }
        @{
            Name   = 'a zero resultant'
            Rows   = @{ Dec = 10; Inc = 20 }, @{ Dec = 190; Inc = -20 }
            Absent = 'Declination'
        }
    ) {
        $mean = $Rows | Measure-VmfDirection -WarningVariable warnings -WarningAction SilentlyContinue
        $mean.$Absent | Should -BeNullOrEmpty
        $warnings.Count | Should -Be 1
        $mean | ConvertTo-Json | Should -Not -Match 'NaN|Infinity'
    }

    It 'says <Id>' -ForEach @(
        @{
            Id      = 'InvalidInclination'
            Rows    = @{ Dec = 5; Inc = 50 }, @{ Dec = 50; Inc = 355 }
            Message = "Row 2, column 'Inc'*355*swapped*"
        }
        @{ Id = 'InvalidLatitude'; Rows = @{ Lat = 120; Lon = 50 }; Message = '*swapped*' }
        @{ Id = 'AnglesInRadians'; Rows = @{ 'Dec (rad)' = 1; 'Inc (rad)' = 1 }; Message = '*degrees*' }
        @{
            Id      = 'ZeroVector'
            Rows    = @{ X = 1; Y = 0; Z = 0 }, @{ X = 0; Y = 0; Z = 0 }
            Message = 'Row 2*zero vector*'
        }
        @{ Id = 'DirectionsNotFound'; Rows = @{ Speed = 1 }; Message = '*Speed*' }
        @{
            Id      = 'DirectionsNotFound'
            Rows    = @{ Dec = 1; Inklination = 2; Lat = 3; Lon = 4 }
            Message = '*Inclination*Inklination*'
        }
        @{ Id = 'AmbiguousDirections'; Rows = @{ Dg = 1; Ig = 2; Ds = 3; Is = 4 }; Message = "*'Dg' or 'Ds'*" }
        @{ Id = 'AmbiguousDirections'; Rows = @{ lat = 1; lon = 2; vgp_lat = 3; vgp_lon = 4 }; Message = '*-Latitude*' }
    ) {
        { $Rows | Measure-VmfDirection } | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }
}

Describe 'New-VmfSample' {
    It 'recovers its mean and concentration at kappa <Kappa>' -ForEach @(@{ Kappa = 2 }, @{ Kappa = 1e8 }) {
        $mean = New-VmfSample -Direction 0, 0, -3 -Kappa $Kappa -Count 2000 -Seed 1 | Measure-VmfDirection
        $mean.Inclination | Assert-Near -90 (2 * $mean.Alpha95)
        $mean.Kappa / $Kappa | Assert-Near 1 0.1
    }

    It 'reports a seed that repeats the draws' {
        $draws = New-VmfSample 10, 20 -Kappa 0 -Count 3
        (New-VmfSample 10, 20 -Kappa 0 -Count 3 -Seed $draws[0].Seed).X | Should -Be $draws.X
    }

    It 'refuses a bad direction or concentration' {
        { New-VmfSample 0, 0, 0 -Kappa 1 } | Should -Throw -ErrorId 'ZeroVector,*' -ExpectedMessage '-Direction*'
        { New-VmfSample 5 -Kappa 1 } | Should -Throw -ErrorId 'InvalidDirection,*'
        { New-VmfSample 5, 5 -Kappa -1 } | Should -Throw -ErrorId 'InvalidKappa,*'
    }
}

Describe 'A sample of both polarities' {
    It 'draws a warning, which one polarity and a wide scatter do not' {
        $normal = New-VmfSample 10, 55 -Kappa 40 -Count 20 -Seed 1
        $null = $normal + (New-VmfSample 190, -55 -Kappa 40 -Count 8 -Seed 2) |
            Measure-VmfDirection -WarningVariable mixed -WarningAction SilentlyContinue
        $null = $normal | Measure-VmfDirection -WarningVariable single
        $null = New-VmfSample 10, 55 -Kappa 1.5 -Count 60 -Seed 3 |
            Measure-VmfDirection -WarningVariable wide -WarningAction SilentlyContinue
        "$mixed" | Should -BeLike '*two opposite polarities*'
        "$single" | Should -BeNullOrEmpty
        "$wide" | Should -Not -BeLike '*polarities*'
    }
}
