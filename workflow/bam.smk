# Sort each shard's alignments, and merge a sample's shards into one indexed BAM file.
SORT_MB_A_THREAD = 768


rule sort:
    input:
        shard_file("bam"),
    output:
        temp(shard_file("sorted.bam")),
    log:
        f"{RESULTS}/logs/{{sample}}/{{shard}}.sort.log",
    threads: whole_number("threads")
    resources:
        mem_mb=lambda wildcards, threads: 500 + SORT_MB_A_THREAD * threads * 5 // 4,
        runtime=whole_number("runtime"),
    shell:
        "samtools sort -@ {threads} -m {SORT_MB_A_THREAD}M -l 1 -O bam -o {output:q} -- {input:q} 2> {log:q}"


rule merge:
    input:
        shard_files("sorted.bam"),
    output:
        bam=f"{RESULTS}/{{sample}}.bam",
        # Unlike BAI, CSI takes contigs of over 512 Mbp.
        csi=f"{RESULTS}/{{sample}}.bam.csi",
    log:
        f"{RESULTS}/logs/{{sample}}/merge.log",
    threads: whole_number("threads")
    resources:
        mem_mb=1000,
        runtime=whole_number("runtime"),
    shell:
        # Without -c and -p, each shard's read group and program would get a name of its own.
        "samtools merge -@ {threads} -c -p -f --write-index -- {output.bam:q} {input:q} 2> {log:q}"
