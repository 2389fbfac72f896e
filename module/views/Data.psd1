@{
    'BayesPS.DataSet' = '<Name', 'Rows', '<Description'
}
