# The published study with two data sets at each smoothness; tests/Experiments has all 400.
BeforeAll {
    . "$PSScriptRoot/../../../Experiments/SpatialStudy.ps1"
    $fits = Invoke-SpatialStudy -Replicates 2
    $summary = Measure-SpatialStudy -Fit $fits
}

Describe 'A small version of the published study' {
    It 'converges every time' {
        $fits.Converged | Should -Be (@($true) * 28)
    }

    It 'keeps <_> within the published mean squared errors' -ForEach 'MCEMG', 'AEMG', 'QPEM', 'APEM' {
        $rows = $summary | Where-Object Method -EQ $_
        ($rows | Measure-Object VarianceError -Average).Average | Should -BeLessOrEqual $PublishedStudy[$_].Variance
        ($rows | Measure-Object RangeError -Average).Average | Should -BeLessOrEqual $PublishedStudy[$_].Range
    }

    It 'shows the Gaussian approximation understating the variance' {
        foreach ($replicate in $fits | Group-Object Seed) {
            $exact, $approximate, $quadrature, $pairwise = $replicate.Group.Variance[0..3]
            $approximate | Should -BeLessThan $exact
            $pairwise | Should -BeLessThan $quadrature
        }
    }

    It 'gives a data set the same fit alone as in parallel' {
        $alone = & "$PSScriptRoot/../../../Experiments/Invoke-SpatialReplicate.ps1" -Seed 2 -Smoothness 2.5 -Method APEM
        $alone.Variance | Should -Be ($fits | Where-Object { $_.Seed -eq 2 -and $_.Method -eq 'APEM' }).Variance
    }

    It 'sets our figures beside those of the paper' {
        (Format-SpatialStudy -Summary $summary)[2] | Should -BeLike '| 1.5 | MCEMG | 2/2 |*(0.1031)*(0.1560)*(4,500) |'
    }
}
