# Call each sample's variants with bcftools, in shards of equal stretches of the reference, and join them.

# From the contigs' names and lengths, the regions of one shard, counted from 1 and with both ends included.
REGIONS = r"""
$2 > 0 { name[++contigs] = $1; size[contigs] = $2; total += $2 }
END {
  start = int(total * (shard - 1) / shards); end = int(total * shard / shards)
  for (i = 1; i <= contigs; i++) {
    if (start < size[i] && end > 0)
      printf "%s\t%d\t%d\n", name[i], (start > 0 ? start : 0) + 1, (end < size[i] ? end : size[i])
    start -= size[i]; end -= size[i]
  }
}"""


# bcftools cannot read ordinary gzip, and would write an index beside the user's file.
rule reference:
    input:
        REFERENCE,
    output:
        fasta=f"{OUTPUT}/reference.fa",
        fai=f"{OUTPUT}/reference.fa.fai",
    threads: 1
    resources:
        mem_mb=500,
        runtime=whole_number("runtime"),
    shell:
        "gzip -dcf < {input:q} > {output.fasta:q} && samtools faidx -- {output.fasta:q}"


rule call:
    input:
        bam=rules.merge.output.bam,
        csi=rules.merge.output.csi,
        fasta=rules.reference.output.fasta,
        fai=rules.reference.output.fai,
    output:
        regions=temp(shard_file("regions")),
        calls=temp(shard_file("bcf")),
    log:
        f"{RESULTS}/logs/{{sample}}/{{shard}}.call.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=whole_number("runtime"),
    shell:
        "(samtools idxstats {input.bam:q}"
        " | awk -F '\\t' -v shard={wildcards.shard} -v shards={SHARDS} {REGIONS:q} > {output.regions:q}"
        " && bcftools mpileup -Ou -f {input.fasta:q} -R {output.regions:q} -- {input.bam:q}"
        " | bcftools call -mv -Ob -o {output.calls:q}) 2> {log:q}"


rule join_calls:
    input:
        shard_files("bcf"),
    output:
        vcf=f"{OUTPUT}/calls/{{sample}}.vcf.gz",
        csi=f"{OUTPUT}/calls/{{sample}}.vcf.gz.csi",
    log:
        f"{RESULTS}/logs/{{sample}}/join.log",
    threads: 1
    resources:
        mem_mb=500,
        runtime=whole_number("runtime"),
    shell:
        "(bcftools concat -Oz -o {output.vcf:q} -- {input:q} && bcftools index -f -- {output.vcf:q}) 2> {log:q}"
