BeforeAll { . "$PSScriptRoot/Outlines.ps1" }

Describe 'The example DistrictReport' {
    It 'goes from a survey and its borders to a report, a table and files for a GIS' {
        $script = "$PSScriptRoot/../../../../../examples/DistrictReport.ps1"
        $files = & $script -Folder $TestDrive -CellSize 0.125 3>&1
        $files.Name | Should -Be 'prevalence.tif', 'prevalence.geojson', 'prevalence.csv', 'prevalence.html'
        Get-Content $files[3] -Raw |
            Should -BeLike '*Deaths per 1,000 Births*Chance of exceeding 0.003*by region*95% interval*Northampton*'

        $table = Import-BayesData $files[2]
        $table.Count | Should -Be 100
        $table[0].Region | Should -Be Northampton
        $table.Where({ -not ($_.Lower -lt $_.Mean -and $_.Mean -lt $_.Upper) }) | Should -BeNullOrEmpty

        # The counties' rates, times their births, give back about the 667 deaths that were seen.
        $rates = $table | Group-Object Region -AsHashTable
        $expected = Get-BayesDataSet nc-sids | Measure-Object { $_.Births * $rates[$_.County].Mean } -Sum
        $expected.Sum | Assert-Near 667 33
    }
}
