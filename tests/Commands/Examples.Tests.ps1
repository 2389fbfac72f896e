BeforeAll { $examples = "$PSScriptRoot/../../examples" }

Describe 'The examples' {
    It 'Pipeline writes the five means in order' {
        $null = & "$examples/Pipeline.ps1" -OutputPath "$TestDrive/means.csv"
        (Import-Csv TestDrive:/means.csv).Group | Should -Be '4', '5', '3', '2', '1'
    }

    It 'Experiment passes under Pester' {
        $modules = (Get-Module Pester).Path, (Get-Module BayesPS).ModuleBase
        $counts = Start-Job {
            Import-Module $using:modules
            $run = Invoke-Pester "$using:examples/Experiment.Tests.ps1" -PassThru -Output None
            $run.PassedCount, $run.FailedCount
        } | Receive-Job -Wait -AutoRemoveJob
        $counts | Should -Be 3, 0
    }

    It 'NightlyReport writes a page and a fit' {
        $folder = New-Item TestDrive:/nightly -ItemType Directory
        (& "$examples/NightlyReport.ps1" -Folder $folder).FullName | Should -FileContentMatch 'Anson'
        (Import-BayesFit "$folder/*.json").Sites | Should -Be 100
    }

    It 'MeanPole goes from a MagIC table to a report of both tests and the pole' {
        $fold, $reversal, $mean, $pole = & "$examples/MeanPole.ps1" -ReportPath TestDrive:/pole.html -PassThru 3>$null
        $fold.Verdict, $reversal.ReversalClass, $mean.Observations | Should -Be 'Positive', 'B', 35

        # From SciPy's rotations and spherical trigonometry.
        $figures = $fold.Unfolding, $mean.Inclination, $pole.Latitude, $pole.Longitude, $pole.Alpha95
        $figures.ForEach({ [math]::Round($_, 2) }) | Should -Be 100.16, 46.15, 69.86, -128.83, 4.02
        $page = Get-Content TestDrive:/pole.html -Raw
        'Fold test', 'Reversal test', 'Mean pole', 'map about the north pole' |
            ForEach-Object { $page | Should -Match $_ }
    }

    It 'CompareRegressions reports the best formula, the ranking and a prediction' {
        $job = @{ NewRow = @{ Days = 7; Subject = 'new' }; ReportPath = "$TestDrive/regression.md" }
        $effect = & "$examples/CompareRegressions.ps1" @job 3>$null
        [math]::Round($effect.Estimate) | Should -BeIn 10, 11
        Get-Content $job.ReportPath -Raw |
            Should -Match '(?s)When Days rises by 1.*\(Days \\\| Subject\)” predicts best.*Regression predictions'
    }

    It 'SpreadStudy gives the same table from jobs as from one process' {
        $small = @{ Replicates = 2; Method = 'Laplace', 'APEM' }
        $here = & "$examples/SpreadStudy.ps1" @small
        $here.Fits | Should -Be 2, 2, 2, 2
        & "$examples/SpreadStudy.ps1" @small -Jobs 2 | ConvertTo-Json | Should -BeExactly ($here | ConvertTo-Json)
    }
}
