// The benchmark tables, and the same job done with DuckDB.
import { DuckDBInstance } from '@duckdb/node-api';

const connect = async () => (await DuckDBInstance.create(':memory:')).connect();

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

  // An atlas of contrasts: 62,710 genes in each, 45% of them without reads, in small row groups.
  'make-atlas': (contrasts, output, rowsPerGroup = 2048) => copy(`
    select gene_name, base::float as baseMean, (z * se)::float as log2FoldChange, se::float as lfcSE,
           (case when base > 0 then greatest(1e-37, exp(-0.717 * abs(z) - 0.416 * z * z)) end)::float as pvalue,
           '1' as plate, 'CVCL_' || contrast % 50 as cell_line, 'drug' || contrast // 50 as drug, 5::float as dose
    from (select 'GENE' || i % 62710 as gene_name, i // 62710 as contrast, 0.1 + u(i, 4) as se,
                 case when u(i, 1) < 0.45 then 0 else exp(u(i, 2) * 10 - 3) end as base,
                 sqrt(-2 * ln(u(i, 6))) * cos(2 * pi() * u(i, 7)) * case when u(i, 5) < 0.3 * u(i, 2) then 4 else 1 end as z
          from range(${contrasts} * 62710) t(i))`, output, `format parquet, row_group_size ${rowsPerGroup}`),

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

  'duckdb-atlas': (input, output) => copy(`
    select * exclude (rank, tests) from (
      select *, min(pvalue::double * tests / rank)
                over (partition by cell_line, drug, dose order by rank desc rows unbounded preceding) as pvalue_bh
      from (select *, row_number() over (partition by cell_line, drug, dose order by pvalue) as rank,
                   count(*) over (partition by cell_line, drug, dose) as tests
            from '${input}' where pvalue is not null))
    where pvalue_bh <= 0.05`, output),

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
