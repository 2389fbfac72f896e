Describe 'Longitudes and latitudes in a spatial model' {
    BeforeAll {
        $signed = New-SglmmSample -GridSize 5 -Family Poisson -Seed 1 | ForEach-Object {
            [pscustomobject]@{ Lon = -31 - [math]::Round(4 * $_.X) / 4; Lat = -12 - [math]::Round(4 * $_.Y) / 4;
                Count = $_.Response }
        }
        $model = @{ Family = 'Poisson'; Response = 'Count'; WarningAction = 'SilentlyContinue' }
        $fit = $signed | Invoke-SglmmFit @model
        $expected = ($signed | Get-SglmmPrediction -Fit $fit).Latent

        function Format-Minutes([double] $Degrees, [string] $Letter) {
            '{0}°{1}′{2}' -f [math]::Floor(-$Degrees), (60 * (-$Degrees % 1)), $Letter
        }
    }

    It 'may have their hemispheres in the header' {
        $headed = $signed |
            Select-Object @{ n = 'Lon (°W)'; e = { -$_.Lon } }, @{ n = 'Lat (°S)'; e = { -$_.Lat } }, Count
        ($headed | Get-SglmmPrediction -Fit $fit).Latent | Should -Be $expected
        $grid = $headed | Invoke-SglmmFit @model | Get-SglmmPrediction -GridSize 3
        $grid.'Lat (°S)' | Should -BeGreaterThan 11
    }

    It 'may be degrees and minutes' {
        $written = $signed |
            ForEach-Object { @{ Lon = Format-Minutes $_.Lon W; Lat = Format-Minutes $_.Lat S; Count = $_.Count } }
        ($signed | Get-SglmmPrediction -Fit ($written | Invoke-SglmmFit @model)).Latent | Should -Be $expected
    }
}
