# The rules that every command keeps. Results/Contract.Tests.ps1 holds those for every result.
BeforeAll {
    $michelson = (Get-BayesDataSet | Where-Object Name -EQ michelson).Path
}

Describe 'Composition' {
    It 'runs from Import-Csv through Where-Object to Export-Csv' {
        Import-Csv $michelson | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 1 |
            Where-Object Mu -GT 850 | Sort-Object Mu | Export-Csv TestDrive:/means.csv
        $means = Import-Csv TestDrive:/means.csv
        $means.Group | Should -Be '2', '1'
        @($means[0].PSObject.Properties.Name)[0] | Should -Be 'Group'
    }
}

Describe '-GroupBy and -Seed' {
    It 'give each group one result, whatever the threads and the order of the groups' {
        $rows = Import-Csv $michelson
        $forward = $rows | Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 7 -ThrottleLimit 1
        $backward = $rows | Sort-Object Experiment -Descending -Stable |
            Invoke-NormalMcmc -Property Speed -GroupBy Experiment -Seed 7 -ThrottleLimit 4
        $backward.Group | Should -Be '5', '4', '3', '2', '1'
        ($backward | Sort-Object Group).Mu | Should -Be $forward.Mu
    }

    It 'report the seed that was drawn' {
        $first = 1..9 | Invoke-NormalMcmc
        (1..9 | Invoke-NormalMcmc -Seed $first.Seed).Mu | Should -Be $first.Mu
    }

    It 'go on past a group that cannot be fitted, and name it' {
        $rows = @(@{ Site = 'lone'; Value = 1 }) + (1..9 | ForEach-Object { @{ Site = 'full'; Value = $_ } })
        ($rows | Invoke-NormalMcmc -Property Value -GroupBy Site -ErrorAction SilentlyContinue `
            -ErrorVariable failures).Group | Should -Be 'full'
        "$failures" | Should -BeLike "Group 'lone':*"
    }
}

Describe 'Long work' {
    It 'shows progress and stops when asked: <Name>' -ForEach @(
        @{ Name = 'a sampler'; Script = 'Get-BayesDataSet red-beds | Invoke-VmfDpGibbs -Warmup 100000000' }
        @{
            Name = 'a spatial fit'
            Script = 'New-SglmmSample -GridSize 75 -Seed 1 | ' +
                'Invoke-SglmmFit -Family Binomial -Response Response -Trials Trials -Method Laplace'
        }
    ) {
        $shell = [powershell]::Create().AddScript("Import-Module '$((Get-Module BayesPS).ModuleBase)'; $Script")
        try {
            $running = $shell.BeginInvoke()
            while (-not $running.IsCompleted -and -not $shell.Streams.Progress.Count) { Start-Sleep -Milliseconds 50 }
            $shell.Stop()
            $shell.InvocationStateInfo.State | Should -Be 'Stopped'
            $shell.Streams.Error | Should -BeNullOrEmpty
        }
        finally { $shell.Dispose() }
    }
}
