// The benchmark tables, and the same job done with DuckDB and Polars.
import { DuckDBInstance } from '@duckdb/node-api';

const connect = async () => (await DuckDBInstance.create(':memory:')).connect();
const polars = async () => (await import('nodejs-polars')).default;

// u(i, k): the k-th repeatable uniform draw of row i.
const UNIFORM = 'create macro u(i, k) as ((hash(i * 16 + k) >> 11)::double + 0.5::double) / pow(2, 53)';
// 0.1% missing, 1% signal, the rest mildly inflated.
const P_VALUE = `case when u(i, 8) < 0.001 then null
                      when u(i, 8) < 0.011 then pow(u(i, 9), 12) else pow(u(i, 9), 1.1) end`;

async function copy(query, output, options = 'format parquet') {
  const db = await connect();
  await db.run(UNIFORM);
  await db.run(`copy (${query}) to '${output}' (${options})`);
}

function benjaminiHochberg(pl, table, column) {
  const tests = table.height - table.getColumn(column).nullCount();
  const scaled = pl.col(column).mul(tests).div(pl.col('rank').cast(pl.Float64));
  return table.select(column).withRowIndex('row').sort(column, false, true).withRowIndex('rank', 1)
    .select(pl.col('row'), scaled.cumMin(true).clip(0, 1).alias(`${column}_bh`))
    .sort('row').select(`${column}_bh`);
}

const commands = {
  'make-gwas': (rows, output) => copy(`
    select (1 + i * 22 // ${rows})::int as chromosome,
           (10000 + i % (${rows} // 22 + 1) * 23)::int as base_pair_location,
           'rs' || hash(i * 16 + 1) % 900000000 as rsid,
           substr('ACGT', (1 + hash(i * 16 + 2) % 4)::int, 1) as effect_allele,
           substr('ACGT', (1 + hash(i * 16 + 3) % 4)::int, 1) as other_allele,
           (u(i, 4) - 0.5) / 10 as beta, 0.002 + u(i, 5) / 50 as standard_error,
           u(i, 6) as effect_allele_frequency, (450000 + hash(i * 16 + 7) % 9000)::int as n,
           ${P_VALUE} as p_value
    from range(${rows}) t(i)`, output),

  'make-eqtl': (rows, output) => copy(`
    select printf('ENSG%011d', i // 5000) as phenotype_id, (i % 5000 * 400 - 1000000)::int as start_distance,
           ${P_VALUE} as pval_nominal
    from range(${rows}) t(i)`, output),

  'make-text': (gwas, output) => copy(`
    select chromosome as "#CHROM", base_pair_location as POS, rsid as ID, other_allele as REF,
           effect_allele as ALT, effect_allele as A1, 'ADD' as TEST, n as OBS_CT,
           printf('%.6g', beta) as BETA, printf('%.6g', standard_error) as SE, printf('%.6g', p_value) as P
    from '${gwas}'`, output, `format csv, delimiter '\t', nullstr 'NA', quote ''`),

  duckdb: (input, output) => copy(`
    select * from '${input}' positional join (
      select case when p_value is not null
             then least(1, min(p_value * tests / rank) over (order by rank desc rows unbounded preceding))
             end as p_value_bh
      from (select p_value, file_row_number, count(p_value) over () as tests,
                   row_number() over (order by p_value nulls last) as rank
            from read_parquet('${input}', file_row_number = true))
      order by file_row_number)`, output),

  async polars(input, output) {
    const pl = await polars();
    const adjusted = benjaminiHochberg(pl, pl.scanParquet(input).select('p_value').collectSync(), 'p_value');
    await pl.concat([pl.scanParquet(input), adjusted.lazy()], { how: 'horizontal' })
      .sinkParquet(output, { compression: 'snappy' }).collect();
  },

  async 'polars-text'(input, output) {
    const pl = await polars();
    const table = pl.readCSV(input, { sep: '\t', nullValues: 'NA' });
    table.withColumn(benjaminiHochberg(pl, table, 'P').getColumn('P_bh')).writeCSV(output, { sep: '\t' });
  },

  async 'polars-convert'(input, output) {
    const pl = await polars();
    const table = pl.readCSV(input, { sep: '\t', nullValues: 'NA' });
    table.withColumn(benjaminiHochberg(pl, table, 'P').getColumn('P_bh')).writeParquet(output, { compression: 'snappy' });
  },

  async 'polars-shape'(input) {
    console.log(JSON.stringify((await polars()).readParquet(input).shape));
  },

  async sql(query) {
    console.log(JSON.stringify((await (await connect()).runAndReadAll(query)).getRowObjectsJson()));
  },
};

const [name, ...args] = process.argv.slice(2);
if (!Object.hasOwn(commands, name)) {
  console.error(`usage: node peers.js ${Object.keys(commands).join('|')} ARGS`);
  process.exit(2);
}
await commands[name](...args);
