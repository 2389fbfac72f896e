BeforeAll {
    . "$PSScriptRoot/Outlines.ps1"
    $cells = $planar | Get-SglmmPrediction -Outline $districts -CellSize 1 -Threshold 0.5
    $state = $geographic | Get-SglmmPrediction -Outline $carolina.Outline -CellSize 0.25 -Threshold 0.003

    function Assert-Gdal {
        $programs = Get-Command gdalinfo, gdallocationinfo, ogr2ogr -CommandType Application -ErrorAction Ignore
        if (@($programs).Count -lt 3) { Set-ItResult -Skipped -Because 'GDAL (gdal-bin) is not on the PATH' }
    }

    # One band's value at each place, which is two coordinates with a space between them.
    function Read-Band([string] $Path, [int] $Band, [string[]] $Place, [string] $System = '-geoloc') {
        [double[]]($Place | gdallocationinfo -valonly -b $Band $System $Path).Replace('nan', 'NaN')
    }

    function Assert-Equal([double[]] $Actual, [double[]] $Expected, [double] $Within) {
        $Actual.Count | Should -Be $Expected.Count
        (0..($Expected.Count - 1)).Where({ -not ([math]::Abs($Actual[$_] - $Expected[$_]) -le $Within) }) |
            Should -BeNullOrEmpty
    }
}

Describe 'Export-SglmmMap, as GDAL reads it' {
    It 'puts each value of a GeoTIFF at its place, in named bands' {
        Assert-Gdal
        $state | Sort-Object Mean | Export-SglmmMap "$TestDrive/state.tif"
        $info = gdalinfo -json "$TestDrive/state.tif" | ConvertFrom-Json -AsHashtable
        $info.coordinateSystem.wkt | Should -Match 'EPSG",\s*"?4326'
        $info.bands.description | Should -Be 'Mean', 'Lower', 'Upper', 'Exceedance', 'Latent', 'LatentStdDev'

        # Near two opposite corners of each cell, so that a shift of half a cell would show.
        foreach ($offset in -0.12, 0.12) {
            $places = $state.ForEach({ "$($_.Longitude + $offset) $($_.Latitude + $offset)" })
            Assert-Equal (Read-Band "$TestDrive/state.tif" 1 $places -wgs84) $state.Mean 1e-14
            Assert-Equal (Read-Band "$TestDrive/state.tif" 4 $places -wgs84) $state.Exceedance 1e-14
        }
    }

    It 'leaves the sea and the lake empty in <Name>' -ForEach @(
        @{ Name = 'land.tif'; Empty = [double]::NaN }, @{ Name = 'land.asc'; Empty = -9999 }
    ) {
        Assert-Gdal
        $cells | Export-SglmmMap "$TestDrive/$Name" -Epsg 28992 3>$null
        Assert-Equal (Read-Band "$TestDrive/$Name" 1 $cells.ForEach({ "$($_.X) $($_.Y)" })) $cells.Mean 1e-7
        $everywhere = foreach ($x in 0..14) { 0..13 | ForEach-Object { "$x.5 $_.5" } }
        (Read-Band "$TestDrive/$Name" 1 $everywhere).Where({ $_.Equals([double] $Empty) }).Count | Should -Be 66
    }

    It 'records <Epsg> with <Name>' -ForEach @(
        @{ Name = 'a.tif'; Epsg = 28992; System = 'Amersfoort' }
        @{ Name = 'b.asc'; Epsg = 32728; System = 'UTM.zone.28S' }
    ) {
        Assert-Gdal
        $cells | Select-Object Mean, Y, @{ n = 'X'; e = { $_.X + 4e5 } } |
            Export-SglmmMap "$TestDrive/$Name" -Epsg $Epsg
        $info = gdalinfo -json "$TestDrive/$Name" | ConvertFrom-Json -AsHashtable
        $info.coordinateSystem.wkt | Should -Match $System
        $info.geoTransform | Should -Be 4e5, 1, 0, 14, 0, -1
    }

    It 'writes points with their columns' {
        Assert-Gdal
        $rows = $geographic | Get-SglmmPrediction
        $rows | Export-SglmmMap "$TestDrive/points.geojson"
        $read = ogr2ogr -f CSV /vsistdout/ "$TestDrive/points.geojson" -select County,Mean -lco GEOMETRY=AS_XY |
            ConvertFrom-Csv
        $read.County | Should -Be $rows.County
        Assert-Equal ($read.X + $read.Y + $read.Mean) ($rows.Longitude + $rows.Latitude + $rows.Mean) 1e-12
    }

    It 'writes regions as polygons with their areas' {
        Assert-Gdal
        $regions = $planar | Get-SglmmPrediction -Outline $districts -RegionProperty CODE -CellSize 1 -Average
        $regions | Export-SglmmMap "$TestDrive/regions.geojson" -Epsg 28992
        $query = 'SELECT Region, Upper, OGR_GEOM_AREA AS Area FROM regions'
        $read = ogr2ogr -f CSV /vsistdout/ "$TestDrive/regions.geojson" -sql $query | ConvertFrom-Csv
        $read.Region | Should -BeExactly '001', '020', '300'
        Assert-Equal ($read.Area + $read.Upper) (91, 13, 40 + $regions.Upper) 1e-12
    }
}

Describe 'Export-SglmmMap' {
    It 'writes the same file from rows that were saved' {
        $state | Export-SglmmMap TestDrive:/direct.asc -Property Exceedance
        $state | Export-Csv TestDrive:/state.csv
        Import-Csv TestDrive:/state.csv | Export-SglmmMap TestDrive:/saved.asc -Property exceedance
        Get-Content TestDrive:/saved.asc -Raw | Should -BeExactly (Get-Content TestDrive:/direct.asc -Raw)
        Get-Content TestDrive:/saved.prj | Should -BeLike 'GEOGCS*WGS_1984*'
    }

    It 'warns of <Message>' -ForEach @(
        @{ Message = 'no coordinate system'; Run = { $cells | Export-SglmmMap TestDrive:/a.tif } }
        @{ Message = 'kilometres'; Run = { $cells | Export-SglmmMap TestDrive:/a.tif -Epsg 32628 } }
        @{ Message = 'NonWhite at the mean'; Run = {
                $fit = Invoke-SglmmFit $carolina.Path @deaths -Covariate NonWhite
                $fit | Get-SglmmPrediction -CellSize 1 3>$null | Export-SglmmMap TestDrive:/a.tif
            } }
    ) {
        "$(& $Run 3>&1)" | Should -BeLike "*$Message*"
    }

    It 'refuses with <Id>, and leaves the old file' -ForEach @(
        @{ Id = 'NotAGrid'; Run = { $geographic | Get-SglmmPrediction | Export-SglmmMap TestDrive:/old.tif } }
        @{ Id = 'NotAGrid'; Run = { $state + $state[0] | Export-SglmmMap TestDrive:/old.tif } }
        @{ Id = 'EpsgMismatch'; Run = { $state | Export-SglmmMap TestDrive:/old.tif -Epsg 32617 } }
        @{ Id = 'ColumnNotFound'; Run = { $state | Export-SglmmMap TestDrive:/old.tif -Property Median } }
        @{ Id = 'NotAResult'; Run = { $geographic | Export-SglmmMap TestDrive:/old.tif } }
        @{ Id = 'NoInput'; Run = { @() | Export-SglmmMap TestDrive:/old.tif } }
        @{ Id = 'UnsupportedFormat'; Run = { $state | Export-SglmmMap TestDrive:/old.png } }
        @{ Id = 'FileExists'; Run = { $state | Export-SglmmMap TestDrive:/old.tif -NoClobber } }
    ) {
        Set-Content TestDrive:/old.tif old
        $Run | Should -Throw -ErrorId "$Id,*"
        Get-Content TestDrive:/old.tif | Should -Be old
    }
}

Describe 'Coordinates as script blocks' {
    It 'places each row where the scripts say, and leaves the row alone' {
        $row = [pscustomobject]@{ East = 36; South = 1.5; Mean = 0.2 }
        $row | Export-SglmmMap "$TestDrive/computed.geojson" -Longitude East -Latitude { -$_.South }
        $map = Get-Content "$TestDrive/computed.geojson" -Raw | ConvertFrom-Json
        $map.features[0].geometry.coordinates | Should -Be 36, -1.5
        $map.features[0].properties.Mean | Should -Be 0.2
        @($row.PSObject.Properties) | Should -HaveCount 3
    }
}
