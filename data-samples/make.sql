-- Makes the synthetic samples. Run it with DuckDB 1.5 in this folder.
create macro u(i, k) as ((hash(i * 16 + k) >> 11)::double + 0.5::double) / pow(2, 53);
create macro normal(i, k) as sqrt(-2 * ln(u(i, k))) * cos(2 * pi() * u(i, k + 1));

-- 5,000 variants with four peaks.
create table gwas as
select (1 + i * 22 // 5000)::int as chromosome, (100000 + i % 228 * 400000 + i // 228)::int as base_pair_location,
       'rs' || (1000 + i) as rsid, substr('AC', (1 + hash(i) % 2)::int, 1) as effect_allele,
       substr('GT', (1 + hash(i + 1) % 2)::int, 1) as other_allele, round(normal(i, 2) / 50, 5) as beta,
       case when u(i, 4) >= 0.004
            then u(i, 5) * pow(10, -(4 + i // 1250 * 4) * u(i, 6) * exp(-pow((i % 1250 - 600) / 7, 2))) end as p_value
from range(5000) t(i);
copy gwas to 'gwas.parquet' (row_group_size 2048);

-- PLINK 2's layout, with a covariate row for each variant.
copy (select chromosome as "#CHROM", base_pair_location as POS, rsid as ID, other_allele as REF, effect_allele as ALT,
             test as TEST, beta as BETA,
             printf('%.6g', case when test = 'ADD' then p_value else u(base_pair_location::bigint, 7) end) as P
      from (from gwas where chromosome = 19 order by base_pair_location limit 60), unnest(['ADD', 'AGE']) t(test)
      order by POS, TEST)
to 'gwas.glm.linear' (format csv, delimiter '\t', nullstr 'NA', quote '');

-- tensorQTL's layout: two chromosomes of 10 genes with 100 variants each.
create table eqtl as
select printf('GENE%02d', i // 100) as phenotype_id, 'var' || i as variant_id, (i % 100 * 2000 - 100000)::int as start_distance,
       pow(u(i, 8), case when i // 100 % 3 = 0 and i % 100 between 45 and 54 then 9 else 1 end) as pval_nominal
from range(2000) t(i);
copy (from eqtl where phenotype_id < 'GENE10') to 'eqtl/chr1.parquet';
copy (from eqtl where phenotype_id >= 'GENE10') to 'eqtl/chr2.parquet';

-- A study of 60 genes with 50 independent variants each, and a quarter of the genes with a signal. The smallest of 50
-- uniform p-values is Beta(1, 50), which gives tensorQTL's table of genes. The last gene's pairs were not kept.
create table pairs as
select printf('GENE%02d', i // 50) as phenotype_id, printf('chr%d_%d_A_G', 1 + i // 1500, 100000 + i % 1500 * 2000) as variant_id,
       (i % 50 * 2000 - 50000)::int as start_distance,
       pow(u(i, 5), case when i // 50 % 4 = 0 and i % 50 between 22 and 27 then 8 else 1 end) as pval_nominal
from range(3000) t(i);
copy (from pairs where phenotype_id < 'GENE30') to 'qtl/pairs/chr1.parquet';
copy (from pairs where phenotype_id between 'GENE30' and 'GENE58') to 'qtl/pairs/chr2.parquet';
copy (select phenotype_id, count(*) as num_var, 1.0 as beta_shape1, 50.0 as beta_shape2,
             arg_min(variant_id, pval_nominal) as variant_id, printf('%.6g', min(pval_nominal)) as pval_nominal,
             printf('%.6g', case when min(pval_nominal) < 1e-9 then 50 * min(pval_nominal)
                                 else 1 - pow(1 - min(pval_nominal), 50) end) as pval_beta
      from pairs group by phenotype_id order by phenotype_id)
to 'qtl/genes.txt.gz' (format csv, delimiter '\t');

-- DESeq2's layout: 400 genes, a fifth of them changed.
copy (select 'gene' || i as gene, round(exp(4 + normal(i, 10)), 2) as baseMean, round(normal(i, 12), 3) as log2FoldChange,
             printf('%.6g', case when i % 50 < 49 then pow(u(i, 14), case when i % 5 = 0 then 10 else 1 end) end) as pvalue
      from range(400) t(i))
to 'expression.csv' (nullstr 'NA');

-- Long form: 50 genes in 4 conditions with 5 samples each.
copy (select 'gene' || i // 20 as gene, ['control', 'low', 'medium', 'high'][i // 5 % 4 + 1] as condition,
             round(5 + normal(i, 0) / 2 + case when i // 20 % 5 = 0 then i // 5 % 4 * 0.6 else 0 end, 3) as log_cpm
      from range(1000) t(i))
to 'expr.parquet';

-- The means and error mean square of Wright 1992: the deviations' squares sum to 66, and 66 / 4 = 16.5.
copy (select g as "group", [50, 51, 55, 59][g] + d as "value" from range(1, 5) t(g), unnest([-5, -2, 0, 1, 6]) u(d) order by all)
to 'wright.csv';
