import { sqlDataFrame } from 'hightable/sql'
import { describeContract, RECORDS } from '../dataframe/contractSuite.ts'

describeContract('a query', () => sqlDataFrame({ query: 'SELECT * FROM \'a.csv\'', tables: () => RECORDS }))
