BeforeDiscovery {
    . "$PSScriptRoot/../../Common.ps1"
    $absent = -not (Find-ExternalData pmagpy-watson-1.dat)
}

Describe 'Test-VmfMeanDirection' {
    BeforeAll {
        . "$PSScriptRoot/../../Common.ps1"
        # Lin's samples are small and scattered, which draws warnings.
        $WarningPreference = 'SilentlyContinue'
        $lin = Get-BayesDataSet lin-groups
        $groups = $lin | Group-Object Group -AsHashTable
        $pair = @{
            ReferenceObject  = $groups.B
            DifferenceObject = $groups.E
            Kappa            = 2, 4
            BaseDirection    = 1, 1, 1
            BaseKappa        = 5
        }
        $sites = @(New-VmfSample 185, -55 -Kappa 40 -Count 20 -Seed 2) +
            @(New-VmfSample 5, 55 -Kappa 40 -Count 30 -Seed 1)
    }

    It 'gives a row for each alpha' {
        $rows = Test-VmfMeanDirection @pair -Alpha 0.1, 1
        $rows[0].PosteriorOdds | Assert-Near 3.785567134792 1e-6
        $rows[1].BayesFactor | Assert-Near 0.3785567134792 1e-6
        $rows[1].ProbabilitySame | Assert-Near (0.3785567134792 / 1.3785567134792) 1e-6
        $rows.SameDirection | Should -Be $true, $false
        $rows[0].Mcse | Should -BeNullOrEmpty
    }

    It 'estimates the same odds by Gibbs' {
        $row = Test-VmfMeanDirection @pair -Method Gibbs -Seed 1
        $row.ProbabilitySame | Assert-Near (0.3785567134792 / 1.3785567134792) (4 * $row.Mcse)
        $row.Converged | Should -BeTrue
    }

    It 'says so when Gibbs sees no tie' {
        $modes = @{ ReferenceObject = $sites[0..19]; DifferenceObject = $sites[20..49] }
        $gibbs = @{ Method = 'Gibbs'; Draws = 100 }
        $row = Test-VmfMeanDirection @modes @gibbs -WarningVariable warnings -WarningAction SilentlyContinue
        $row.ProbabilitySame, $row.Converged, $row.LogBayesFactor | Should -Be 0, $false, $null
        "$warnings" | Should -Match 'Exact'
    }

    It 'gives one Boolean under -Quiet' {
        Test-VmfMeanDirection @pair -Alpha 0.1 -Quiet | Should -BeExactly $true
        @(Test-VmfMeanDirection @pair -Alpha 0.1, 1 -Quiet) | Should -Be @($false)
    }

    It 'compares every pair of groups, whatever their order' {
        $rows = $lin |
            Test-VmfMeanDirection -GroupBy Group -Kappa 0.5, 2, 4, 2, 4 -BaseDirection 1, 1, 1 -BaseKappa 5 -Seed 1
        $rows | ForEach-Object { $_.Reference + $_.Difference } |
            Should -Be 'AB', 'AC', 'AD', 'AE', 'BC', 'BD', 'BE', 'CD', 'CE', 'DE'
        $rows[4].PosteriorOdds | Assert-Near 2.835996721582 1e-6
        (@($groups.C) + @($groups.B) | Test-VmfMeanDirection -GroupBy Group -Seed 1).CriticalV |
            Should -Be $rows[4].CriticalV
    }

    It 'takes the second collection from the pipeline' {
        ($groups.E | Test-VmfMeanDirection -ReferenceObject $groups.B).LogBayesFactor |
            Should -Be (Test-VmfMeanDirection -ReferenceObject $groups.B -DifferenceObject $groups.E).LogBayesFactor
    }

    It 'flips the reversed polarity' {
        $flipped = $sites[0..19] | ForEach-Object { @{ X = -$_.X; Y = -$_.Y; Z = -$_.Z } }
        $expected = Test-VmfMeanDirection -ReferenceObject $sites[20..49] -DifferenceObject $flipped
        $row = $sites | Test-VmfMeanDirection -Reversal
        $row.ReferenceObservations, $row.DifferenceObservations | Should -Be 30, 20
        $row.LogBayesFactor | Assert-Near $expected.LogBayesFactor 1e-6
        $row.WatsonV | Assert-Near $expected.WatsonV 1e-6
    }

    It 'gives a bootstrap p-value from five directions a sample, and a seed repeats it' {
        $first = New-VmfSample 0, 45 -Kappa 50 -Count 12 -Seed 1
        $second = New-VmfSample 40, 45 -Kappa 50 -Count 12 -Seed 2
        $test = Test-VmfMeanDirection -ReferenceObject $first -DifferenceObject $second -Simulations 500
        $test.BootstrapP | Should -BeLessThan 0.05
        $again = $second | Test-VmfMeanDirection -ReferenceObject $first -Simulations 500 -Seed $test.Seed
        $again.BootstrapP | Should -Be $test.BootstrapP
        $few = $second[0..3] | Test-VmfMeanDirection -ReferenceObject $first -Simulations 500 3>$null
        $few.BootstrapP | Should -BeNullOrEmpty
    }

    It "agrees with PmagPy's manual, where the Bayes factor and Watson disagree" -Skip:$absent {
        $first, $second = 1, 2 | ForEach-Object { Find-ExternalData "pmagpy-watson-$_.dat" }
        $row = Test-VmfMeanDirection -ReferenceObject $first -DifferenceObject $second -Seed 1
        $row.WatsonF | Assert-Near 5.230744275668 1e-6
        $row.WatsonP | Assert-Near 0.01013371900532 1e-6
        $row.WatsonV | Assert-Near 10.5 0.05
        $row.CriticalV | Assert-Near 6.6 0.4
        $row.LogBayesFactor | Assert-Near 0.374499347516 1e-4
        $row.SameDirection, $row.ReversalClass | Should -Be $true, 'Negative'
    }

    It 'tests a reversal from a plain file' -Skip:$absent {
        $row = Test-VmfMeanDirection -Path (Find-ExternalData pmagpy-reversal.txt) -Reversal -Seed 1
        $row.Angle | Assert-Near 2.52 0.01
        $row.LogBayesFactor | Assert-Near 6.491 0.01
        $row.ReversalClass | Should -Be 'B'
    }

    It 'says what is wrong with the request' {
        { $lin | Test-VmfMeanDirection } | Should -Throw -ErrorId 'NothingToCompare,*'
        { Test-VmfMeanDirection -ReferenceObject $lin } | Should -Throw -ErrorId 'NothingToCompare,*'
        { $groups.A | Test-VmfMeanDirection -GroupBy Group } | Should -Throw -ErrorId 'NothingToCompare,*'
        { $lin | Test-VmfMeanDirection -GroupBy Group -Kappa 1, 2 } | Should -Throw -ErrorId 'InvalidKappa,*'
        { Test-VmfMeanDirection @pair -Reversal } | Should -Throw -ErrorId 'ConflictingParameters,*'
        { Test-VmfMeanDirection @pair -Alpha 1, -1 } | Should -Throw -ErrorId 'InvalidAlpha,*'
        { Get-BayesDataSet red-beds | Test-VmfMeanDirection -Reversal } | Should -Throw -ErrorId 'OnePolarity,*'
        { Test-VmfMeanDirection -ReferenceObject $lin -DifferenceObject @{ Dec = 0; Inc = 91 } } |
            Should -Throw -ExpectedMessage '-DifferenceObject: Row 1*'
    }
}
