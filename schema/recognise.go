package schema

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
)

// Artifacts lists every file that lecast writes or removes in a folder, apart from its cache.
func Artifacts(dir Dir) []File {
	files := []File{
		CheckedJSON, ReadingJSON, LeftAIGER, RightAIGER, TemplateCNF.File, MiterCNF.File, PartitionCNF.File,
		ChoiceYAML, PlannedYAML, TunedYAML, SummaryJSON, ReportHTML, Waveform, Testbench, ExperimentHTML,
		SweepProof, SweepJSON, Shard{}.CubeProofs(), ProofCNF, ProofLRAT, ProofInduction,
	}
	for _, table := range Catalogue() {
		files = append(files, table.Files...)
	}
	shards, _ := Shards(dir) // solve reports a folder that cannot be listed
	for _, shard := range shards {
		files = append(files, shard.Results().File, shard.Children().File, shard.CubeProofs())
	}
	return files
}

// signatures has, by extension, what the start of each kind of text that lecast writes matches.
var signatures = map[string]*regexp.Regexp{
	".cnf":   regexp.MustCompile(`^c lecast format `),
	".json":  regexp.MustCompile(`^\{\s*"format_version": ?\d+,\s*"(version|verdict|miter)":`),
	".proof": regexp.MustCompile(`^lecast proof `),
	".zip":   regexp.MustCompile(`(?s)^PK.{0,200}lecast proof |^PK\x05\x06`),
	".html":  regexp.MustCompile(`>lecast report</p>`),
	".vcd":   regexp.MustCompile(`^\$version lecast `),
	".v":     regexp.MustCompile(`^// lecast testbench\n`),
	".yaml":  regexp.MustCompile(`^# .*lecast.*\nversion: `),
}

// Signed reports whether the file's content shows that lecast wrote it. Its AIGER files, choice.yaml and proof.lrat never do.
func (f File) Signed(dir Dir) bool {
	file, err := os.Open(f.In(dir))
	if err != nil {
		return false
	}
	defer file.Close()
	if filepath.Ext(f.Name) == ".parquet" {
		_, _, err := openParquet(file)
		return err == nil
	}
	start, _ := io.ReadAll(io.LimitReader(file, 1<<13))
	signature := signatures[filepath.Ext(f.Name)]
	return signature != nil && signature.Match(start)
}
