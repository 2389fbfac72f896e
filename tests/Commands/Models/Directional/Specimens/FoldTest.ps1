@{
    Fit = {
        $east = New-VmfSample 328, 49 -Kappa 40 -Count 6 -Seed 1 | Add-Member DipDirection 90 -PassThru
        $west = New-VmfSample 32, 49 -Kappa 40 -Count 6 -Seed 2 | Add-Member DipDirection 270 -PassThru
        $east + $west | Test-VmfFold -Dip 25 -Resamples 100 -Seed 1
    }
}
