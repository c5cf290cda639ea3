# From a reference, known variants and paired FASTQ to a sorted BAM file and calls. docs/workflow.md lists every setting.
graph: fixtures/recipes/genome-a.fa
vcf: fixtures/recipes/panel.vcf
samples: workflow/pairs.tsv
command: call
output: results/panel
shards: 4
