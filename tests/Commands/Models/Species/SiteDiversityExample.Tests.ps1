Describe 'The SiteDiversity example' {
    It 'compares the plots at one coverage, and says whether to believe the forecasts' {
        $rows = & "$PSScriptRoot/../../../../examples/SiteDiversity.ps1" -ReportPath "$TestDrive/diversity.html" 3>$null
        $rows.Group | Should -Be 'P1', 'P2', 'P3', 'P4', 'P5', 'P6'
        $page = Get-Content TestDrive:/diversity.html -Raw
        $page | Should -Match 'At a coverage of 95.8%'
        $page | Should -Match 'Shannon diversity by sample size'
        $page | Should -Match 'The forecast is not to be believed for Plot P5'
    }
}
