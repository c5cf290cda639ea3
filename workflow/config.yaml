# Paths are relative to where Snakemake runs. docs/workflow.md lists every setting.
graph: fixtures/graph.gfa
samples: workflow/samples.tsv
command: find # or map; calls.yaml goes on to BAM and variant calls
output: results
shards: 4
min_length: 20
threads: 8
index_mem_mb: 4000
find_mem_mb: 4000
map_mem_mb: 4000
