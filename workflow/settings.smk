# Reads the configuration and the sample sheet, and refuses a bad one before any job starts.
import csv
import difflib
import os
import re
import shlex

from snakemake.exceptions import WorkflowError

DEFAULTS = {
    "graph": None,
    "vcf": None,
    "reference": None,
    "samples": None,
    "command": "find",
    "output": "results",
    "shards": 4,
    "min_length": 20,
    "format": None,
    "find_options": "",
    "map_options": "",
    "index_options": "",
    "platform": "ILLUMINA",
    "panmem": "panmem",
    "threads": 8,
    "index_mem_mb": 4000,
    "find_mem_mb": 4000,
    "map_mem_mb": 4000,
    "runtime": 240,
}
SETTINGS = {**DEFAULTS, **config}
FORMATS = {"find": ("gaf", "paf", "bed", "count"), "map": ("gaf", "paf", "bam"), "call": ("bam",)}


def check_setting_names():
    """A misspelt setting would leave its default in force. Other names may belong to a workflow around this one."""
    for name in config.keys() - DEFAULTS.keys():
        meant = difflib.get_close_matches(str(name).lower(), DEFAULTS, n=1, cutoff=0.8)
        # "map" is so short that another tool's setting, such as bwa_options, would pass for a misspelling.
        if meant and meant[0].startswith("map_"):
            meant = difflib.get_close_matches(str(name).lower(), meant, n=1, cutoff=0.9)
        if meant:
            raise WorkflowError(f"there is no setting '{name}'; did you mean '{meant[0]}'?")
        logger.warning(f"the panmem workflow ignores the setting '{name}'")


def whole_number(setting):
    value = SETTINGS[setting]
    if not re.fullmatch(r"0*[1-9][0-9]*(\.0)?", str(value)):
        raise WorkflowError(f"'{setting}' must be a whole number of 1 or more, not {value!r}")
    return int(float(value))


def path_setting(setting):
    value = SETTINGS[setting]
    if type(value) not in (str, int) or value == "":
        raise WorkflowError(f"set '{setting}' to one path in the configuration; see workflow/config.yaml")
    return str(value)


def paths_setting(setting):
    value = SETTINGS[setting]
    paths = value if isinstance(value, list) else [] if value is None else [value]
    if not all(isinstance(path, str) and path for path in paths):
        raise WorkflowError(f"'{setting}' must be a path or a list of paths, not {value!r}")
    return paths


def words(setting):
    """A setting's words, from a list or from text that is quoted as for a shell."""
    value = SETTINGS[setting]
    if isinstance(value, list):
        return [str(word) for word in value]
    if not isinstance(value, (str, type(None))):
        raise WorkflowError(f"'{setting}' must be text or a list of words, not {value!r}")
    try:
        return shlex.split(value or "")
    except ValueError as error:
        raise WorkflowError(f"'{setting}' cannot be split into words: {error}") from None


def options(setting, reserved):
    """The options of a command, without those that the workflow sets itself and would override in silence."""
    for word in words(setting):
        flag = word.split("=")[0] if word.startswith("--") else word[:2]
        if flag in ("-o", "--output", *reserved):
            raise WorkflowError(f"'{setting}' may not hold {flag}, which the workflow sets")
    return ["-k", str(whole_number("min_length")), *words(setting)]


def quoted(command_words):
    """A rule's parameter in which neither the shell nor Snakemake takes anything as syntax."""
    return lambda wildcards: shlex.join(command_words)


def read_sample_sheet(path):
    """Each sample's rows, each with its one file of reads, or its two files of mates."""
    if not os.path.exists(path):
        raise WorkflowError(f"{path}: the sample sheet does not exist")
    files = {}
    with open(path, newline="", encoding="utf-8-sig") as sheet:
        rows = csv.DictReader(sheet, delimiter="\t", restval="")
        rows.fieldnames = [name.strip().lower() for name in rows.fieldnames or []]
        if "mate" in rows.fieldnames and "mates" not in rows.fieldnames:
            logger.warning(f"{path}: the panmem workflow ignores the column 'mate'; did you mean 'mates'?")
        if not {"sample", "reads"} <= set(rows.fieldnames):
            raise WorkflowError(f"{path}, line 1: the header must have the tab-separated columns 'sample' and 'reads'")
        for row in rows:
            sample, reads = row["sample"].strip(), row["reads"].strip()
            paths = [reads, *filter(None, [row.get("mates", "").strip()])]
            if not sample and not any(paths):
                continue
            if not re.fullmatch(r"\w[\w.-]*", sample) or not reads:
                raise WorkflowError(
                    f"{path}, line {rows.line_num}: a row needs a file of reads and a sample name "
                    "of letters, digits, '_', '.' and '-'"
                )
            if any(cell.strip() for cell in row.get(None, [])):
                raise WorkflowError(
                    f"{path}, line {rows.line_num}: too many columns; give each file a row of its own, "
                    "or add the column 'mates'"
                )
            earlier = files.setdefault(sample, [])
            for name in paths:
                if sum([*earlier, paths], []).count(name) > 1:
                    raise WorkflowError(f"{path}, line {rows.line_num}: sample {sample} has {name} twice")
            if earlier and len(earlier[0]) != len(paths):
                raise WorkflowError(f"{path}, line {rows.line_num}: only some rows of sample {sample} have mates")
            earlier.append(paths)
    if not files:
        raise WorkflowError(f"{path}: the sheet has no samples")
    return files


def sample_options(sample):
    """The options of a shard's job that depend on its sample."""
    paired = ["--paired"] if PROGRAM == "map" and len(ROWS[sample][0]) == 2 else []
    group = ["--read-group", rf"@RG\tID:{sample}\tSM:{sample}\tPL:{PLATFORM}"] if SUFFIX == "bam" else []
    return [*paired, *group]


check_setting_names()
GRAPH = path_setting("graph")
VCFS = paths_setting("vcf")
ROWS = read_sample_sheet(path_setting("samples"))
OUTPUT = path_setting("output")
SHARDS = whole_number("shards")
PANMEM = words("panmem")
if not PANMEM:
    raise WorkflowError("'panmem' must be a command")
COMMAND = SETTINGS["command"]
if COMMAND not in list(FORMATS):
    raise WorkflowError(f"'command' must be one of {', '.join(FORMATS)}, not {COMMAND!r}")
PROGRAM = "find" if COMMAND == "find" else "map"
for other in {"find", "map"} - {PROGRAM}:
    if words(f"{other}_options"):
        logger.warning(f"the panmem workflow ignores '{other}_options', since 'command' is {COMMAND}")
FORMAT = SETTINGS["format"]
if FORMAT not in (None, *FORMATS[COMMAND]):
    raise WorkflowError(f"'format' must be one of {', '.join(FORMATS[COMMAND])} for {COMMAND}, not {FORMAT!r}")
SUFFIX = FORMAT or FORMATS[COMMAND][0]
PLATFORM = SETTINGS["platform"]
if SUFFIX == "bam" and not (isinstance(PLATFORM, str) and re.fullmatch(r"\w+", PLATFORM)):
    raise WorkflowError(f"'platform' must be one word, such as ILLUMINA, PACBIO or ONT, not {PLATFORM!r}")
if COMMAND == "call":
    is_fasta = VCFS or re.search(r"\.(fa|fna|fasta)(\.b?gz)?$", GRAPH, re.IGNORECASE)
    REFERENCE = GRAPH if is_fasta and SETTINGS["reference"] is None else path_setting("reference")
INDEX_OPTIONS = [*options("index_options", []), *(f"--vcf={path}" for path in VCFS)]
if COMMAND == "find" and not FORMAT:
    # Configurations that have no 'format' may give one in 'find_options'.
    SHARD_OPTIONS = options("find_options", ["--shard"])
else:
    reserved = ["--shard", "--format", *(["--read-group"] if SUFFIX == "bam" else [])]
    SHARD_OPTIONS = [*options(f"{PROGRAM}_options", reserved), "--format", SUFFIX]
# Both programs write GAF, so alignments get a folder of their own. They can then share the index with MEMs.
RESULTS = OUTPUT if PROGRAM == "find" else f"{OUTPUT}/aligned"


def shard_file(kind, shard="{shard}"):
    return f"{RESULTS}/shards/{{sample}}/{shard}-of-{SHARDS}.{kind}.part"


def shard_files(kind):
    return [shard_file(kind, shard) for shard in range(1, SHARDS + 1)]
