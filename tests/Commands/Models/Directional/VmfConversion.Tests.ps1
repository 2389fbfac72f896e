BeforeDiscovery {
    . "$PSScriptRoot/../../Common.ps1"
    $absent = -not (Find-ExternalData pmagpy-azores-sites.txt)
}

BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $folded = "$PSScriptRoot/../../../../examples/folded-sites.txt"
    $told = @{ WarningVariable = 'warnings'; WarningAction = 'SilentlyContinue' }
}

Describe 'Convert-VmfDirection -To TiltCorrected' {
    It 'takes the bedding from <Name>, and keeps the other columns' -ForEach @(
        @{ Name = 'a dip direction'; Lines = 'Id,Dec,Inc,DipDirection,Dip', 'a,130.6,-50.9,107,18'; More = @{} }
        @{ Name = 'a strike'; Lines = 'Id,Dec,Inc,Strike,Dip', 'a,130.6,-50.9,17,18'; More = @{} }
        @{ Name = 'a bearing'; Lines = 'Id,Dec,Inc,DipDir,Dip angle', 'a,130.6,-50.9,S73E,18'; More = @{} }
        @{ Name = 'numbers'; Lines = 'Id,Dec,Inc', 'a,130.6,-50.9'; More = @{ Strike = 17; Dip = 18 } }
        @{
            Name  = "MagIC's bed, not its core"
            Lines = 'Id,dir_dec,dir_inc,azimuth,dip,bed_dip_direction,bed_dip', 'a,130.6,-50.9,5,60,107,18'
            More  = @{}
        }
        @{
            Name  = 'a script block'
            Lines = 'Id,Dec,Inc,Left,Tilt', 'a,130.6,-50.9,197,18'
            More  = @{ Strike = { $_.Left - 180 }; Dip = 'Tilt' }
        }
    ) {
        $row = $Lines | ConvertFrom-Csv | Convert-VmfDirection -To TiltCorrected @More
        $row.Declination | Assert-Near 146.177657331445 1e-9
        $row.Inclination | Assert-Near -66.441648919449 1e-9
        $row.GeographicDeclination | Assert-Near 130.6 1e-9
        $row.Id | Should -Be 'a'
    }

    It 'starts from the geographic rows of a MagIC table, and agrees with its corrected ones' {
        $rows = Convert-VmfDirection -LiteralPath $folded -To TiltCorrected @told
        $warnings.Count | Should -Be 3
        $rows.dir_tilt_correction | Select-Object -Unique | Should -Be 100
        $given = Import-BayesData -LiteralPath $folded | Where-Object dir_tilt_correction -EQ 100 |
            Group-Object site -AsHashTable
        $rows | Where-Object { [math]::Abs($_.Inclination - $given[$_.site][0].dir_inc) -gt 0.15 } |
            Should -BeNullOrEmpty
    }

    It 'leaves out a row with no bedding and says so, but takes a level bed' {
        $rows = 'Dec,Inc,DipDirection,Dip', '10,50,90,20', '10,50,90,', '10,50,,20', '10,50,,0' | ConvertFrom-Csv |
            Convert-VmfDirection -To TiltCorrected @told
        $rows.Count | Should -Be 2
        $rows[1].Declination | Assert-Near 10 1e-9
        "$warnings" | Should -BeLike 'Left out 2 rows with no bedding (Row 2, Row 3)*'
    }

    It 'renews the vector of a row that has one' {
        $row = New-VmfSample 90, 30 -Kappa 1e12 -Seed 1 |
            Convert-VmfDirection -To TiltCorrected -DipDirection 90 -Dip 30
        $row.Y | Assert-Near 1 1e-9
    }

    It 'refuses to untilt twice, even through a file' {
        @{ Dec = 10; Inc = 50; Strike = 0; Dip = 20 } | Convert-VmfDirection -To TiltCorrected |
            Export-Csv TestDrive:/once.csv
        { Convert-VmfDirection -Path TestDrive:/once.csv -To TiltCorrected } | Should -Throw -ErrorId 'NotGeographic,*'
    }
}

Describe 'Convert-VmfDirection -To CommonPolarity' {
    It 'flips the southern mode, though it is the larger and points down' {
        $rows = 'Dec,Inc', '5,-50', '185,50', '175,45', '190,55' | ConvertFrom-Csv |
            Convert-VmfDirection -To CommonPolarity
        $rows.Flipped | Should -Be $false, $true, $true, $true
        $rows[2].Declination | Assert-Near 355 1e-9
        $rows[2].Inclination | Assert-Near -45 1e-9
    }

    It 'warns where either end could be normal, until -NormalDirection chooses' {
        $sites = 'Dec,Inc', '85,20', '95,25', '270,-20' | ConvertFrom-Csv
        $null = $sites | Convert-VmfDirection -To CommonPolarity @told
        "$warnings" | Should -BeLike '*-NormalDirection*'
        $rows = $sites | Convert-VmfDirection -To CommonPolarity -NormalDirection 270, 0 @told
        $rows.Flipped | Should -Be $true, $true, $false
        $warnings | Should -BeNullOrEmpty
    }

    It 'gives the same poles before and after the conversion to poles' {
        $sites = 'Dec,Inc,Lat,Lon', '5,50,30,10', '195,-55,31,11', '350,40,30,12' | ConvertFrom-Csv
        $before = $sites | Convert-VmfDirection -To CommonPolarity | Convert-VmfDirection -To Pole
        $after = $sites | Convert-VmfDirection -To Pole | Convert-VmfDirection -To CommonPolarity
        foreach ($name in 'Latitude', 'Longitude', 'Paleolatitude') {
            $after[1].$name | Assert-Near $before[1].$name 1e-9
        }
    }
}

Describe 'Convert-VmfDirection -To Pole' {
    It 'takes the site from <Name>' -ForEach @(
        @{ Name = 'MagIC'; Row = @{ dir_dec = 90; dir_inc = 0; lat = -30; lon = -100 }; More = @{} }
        @{ Name = 'plain columns'; Row = @{ Dec = 90; Inc = 0; Latitude = '30°S'; Longitude = '100°W' }; More = @{} }
        @{ Name = 'numbers'; Row = @{ Dec = 90; Inc = 0 }; More = @{ SiteLatitude = -30; SiteLongitude = '100°W' } }
    ) {
        $pole = $Row | Convert-VmfDirection -To Pole @More
        $pole.Latitude | Assert-Near 0 1e-9
        $pole.Longitude | Assert-Near 350 1e-9
        $pole.SiteLatitude, $pole.Dp | Should -Be -30, $null
    }

    It 'takes a number that PowerShell writes with an exponent' {
        $pole = @{ Dec = 0; Inc = 90 } | Convert-VmfDirection -To Pole -SiteLatitude (1 / 1e7) -SiteLongitude 0
        $pole.Latitude | Assert-Near 1e-7 1e-12
    }

    It "gives a mean's pole its oval" {
        $mean = Get-BayesDataSet red-beds | Measure-VmfDirection
        $pole = $mean | Convert-VmfDirection -To Pole -SiteLatitude -25.5 -SiteLongitude 148
        $cosine = [math]::Cos($mean.Inclination * [math]::PI / 180)
        $pole.Dp | Assert-Near (2 * $mean.Alpha95 / (1 + 3 * $cosine * $cosine)) 1e-9
    }

    It "shares a position between a MagIC site's rows, but not a cone" {
        $poles = 'site,dir_dec,dir_inc,dir_alpha95,lat,lon', 'A,5,50,4,30,10', 'A,40,20,,,' | ConvertFrom-Csv |
            Convert-VmfDirection -To Pole -KeepMagic Repeats
        $poles[1].SiteLatitude, $poles[1].Dp | Should -Be 30, $null
    }

    It 'averages the poles, not the sites or directions, even from a file' {
        'Dec,Inc,Lat,Lon', '0,0,10,20', '0,0,20,20' | ConvertFrom-Csv | Convert-VmfDirection -To Pole |
            Export-Csv TestDrive:/poles.csv
        $mean = Measure-VmfDirection -Path TestDrive:/poles.csv 3>$null
        $mean.Latitude | Assert-Near 75 1e-9
        $mean | Export-BayesPlot TestDrive:/poles.svg
        'TestDrive:/poles.svg' | Should -FileContentMatch 'map about the north pole'
    }

    It 'tells of a site at a geographic pole, and of one with no position' {
        $poles = 'Dec,Inc,Lat,Lon', '0,90,90,0', '0,50,,10' | ConvertFrom-Csv | Convert-VmfDirection -To Pole @told
        $poles.Latitude | Assert-Near 90 1e-9
        $warnings[0] | Should -BeLike 'North is undefined in 1 row*'
        $warnings[1] | Should -BeLike 'Left out 1 row with no site*'
    }

    It 'gives the poles that are printed for the Azores' -Skip:$absent {
        $poles = Convert-VmfDirection -Path (Find-ExternalData pmagpy-azores-sites.txt) -To Pole
        $poles[0].Latitude | Assert-Near 65.04778612936 1e-9
        $poles[0].Longitude | Assert-Near 122.7999907163 1e-9
        $poles | Where-Object { [math]::Abs($_.Latitude - $_.vgp_lat) -gt 0.15 } | Should -BeNullOrEmpty
    }
}

Describe 'Convert-VmfDirection' {
    It 'says <Id> of <Header> = <Cells>' -ForEach @(
        @{ Id = 'BeddingNotFound'; To = 'TiltCorrected'; Header = 'Dip'; Cells = '20'; Message = '*dip direction*' }
        @{ Id = 'InvalidDip'; To = 'TiltCorrected'; Header = 'DipDir,Dip'; Cells = '20,270'; Message = '*swapped*' }
        @{ Id = 'InvalidDip'; To = 'TiltCorrected'; Header = 'DipDir,Dip'; Cells = '20,-5'; Message = "*'Dip'*" }
        @{
            Id = 'NotGeographic'; To = 'TiltCorrected'; Header = 'Strike,Dip,dir_tilt_correction'; Cells = '0,9,100'
            Message = '*already*'
        }
        @{ Id = 'InvalidDipDirection'; To = 'TiltCorrected'; Header = 'Strike,Dip'; Cells = '999,5'; Message = '*999*' }
        @{ Id = 'SiteNotFound'; To = 'Pole'; Header = 'Lat'; Cells = '20'; Message = '*longitude*' }
        @{ Id = 'InvalidLatitude'; To = 'Pole'; Header = 'Lat,Lon'; Cells = '91,20'; Message = 'Row 1*91*swapped*' }
        @{ Id = 'InvalidLongitude'; To = 'Pole'; Header = 'Lat,Lon'; Cells = '9,500000'; Message = '*degrees east*' }
    ) {
        { "Dec,Inc,$Header", "10,50,$Cells" | ConvertFrom-Csv | Convert-VmfDirection -To $To } |
            Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }

    It 'refuses a latitude beyond 90 as a number, and a parameter of another conversion' {
        $row = @{ Dec = 10; Inc = 50 }
        { $row | Convert-VmfDirection -To Pole -SiteLatitude -95 -SiteLongitude 0 } |
            Should -Throw -ErrorId 'InvalidLatitude,*' -ExpectedMessage '-SiteLatitude*'
        { $row | Convert-VmfDirection -To Pole -Dip 20 } | Should -Throw -ExpectedMessage '*two steps*'
    }
}
