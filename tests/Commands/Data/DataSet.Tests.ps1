Describe 'Get-BayesDataSet' {
    It 'lists every bundled file, with its source and licence' {
        $sets = Get-BayesDataSet
        $files = Get-ChildItem -LiteralPath (Split-Path $sets[0].Path) -Filter *.csv
        $sets.Name | Sort-Object | Should -Be ($files.BaseName | Sort-Object)
        $sets | Where-Object { -not ($_.Source -and $_.Licence) } | Should -BeNullOrEmpty
    }

    It 'emits typed rows' {
        $rows = Get-BayesDataSet Michelson
        $rows.Count | Should -Be 100
        $rows[0].Speed | Should -BeOfType ValueType
        ($rows | Measure-Object Speed -Average).Average | Should -Be 852.4
    }

    It 'names the sets when asked for one that is not there' {
        { Get-BayesDataSet morley } | Should -Throw -ErrorId 'DataSetNotFound,*' -ExpectedMessage '*michelson*'
    }

    It 'completes names' {
        (TabExpansion2 'Get-BayesDataSet lin' 20).CompletionMatches.CompletionText |
            Should -Be 'lin-mixture', 'lin-groups'
    }
}
