package targets

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/cube/kind"
	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
)

// outsideCheckers runs both on a certificate, and requires that they accept it.
func outsideCheckers(b *testing.B, dir string) {
	b.Helper()
	files := []string{schema.ProofCNF.In("artifacts"), schema.ProofLRAT.In("artifacts")}
	if run := drive.Execute(b, dir, testkit.Tool(b, "lrat-trim"), files...); run.Code != 20 {
		b.Errorf("lrat-trim: %s", run.Stderr)
	}
	if run := drive.Execute(b, dir, testkit.Tool(b, "cake_lpr"), files...); !strings.Contains(run.Stdout, "s VERIFIED UNSAT") {
		b.Errorf("cake_lpr: %s", run.Stderr)
	}
}

// certify times a check without a certificate and with one, and then verify. It has the outside checkers look too.
func certify(b *testing.B, files, flags []string) {
	for b.Loop() {
		dir, check := b.TempDir(), slices.Concat([]string{"check", "--json", "--timeout", "10m"}, files, flags)
		plain := drive.Lecast(b, b.TempDir(), 0, check...)
		logged := drive.Lecast(b, dir, 0, append(check, "--certify")...)
		checked := drive.Lecast(b, dir, 0, append([]string{"verify"}, files...)...)
		outsideCheckers(b, dir)
		b.ReportMetric(plain.Wall.Seconds(), "plain-s")
		b.ReportMetric(logged.Wall.Seconds()/plain.Wall.Seconds(), "x-logging")
		b.ReportMetric(logged.CPU.Seconds()/plain.CPU.Seconds(), "x-logging-CPU")
		b.ReportMetric(checked.Wall.Seconds()/plain.Wall.Seconds(), "x-checking")
		b.ReportMetric(float64(logged.Result(b).Certificate.Bytes)/1e6, "proof-MB")
		b.ReportMetric(logged.Megabytes(), "logging-MB")
		b.ReportMetric(checked.Megabytes(), "checking-MB")
	}
}

// BenchmarkCertifySweep has the EPFL pairs but log2 and sqrt, which need provers that cannot log.
func BenchmarkCertifySweep(b *testing.B) {
	for name := range strings.FieldsSeq("adder arbiter bar cavlc ctrl dec div i2c int2float max mem_ctrl multiplier priority router sin square voter") {
		files := []string{testkit.Corpus(b, "epfl/"+name+".aig"), testkit.Corpus(b, "epfl/"+name+"_size.blif")}
		if name == "mem_ctrl" {
			files = append(files, "--ports=order")
		}
		b.Run(name, func(b *testing.B) { certify(b, files, nil) })
	}
	for _, unit := range []string{"01", "03"} {
		files := []string{testkit.Corpus(b, "../hard/iccad/unit"+unit+"_1.v.gz"), testkit.Corpus(b, "../hard/iccad/unit"+unit+"_2.v.gz")}
		b.Run("iccad_"+unit, func(b *testing.B) { certify(b, files, nil) })
	}
}

func BenchmarkCertifyCubes(b *testing.B) {
	partitionings := [][]string{{"intervals", "partition.cubes=100"}}
	for _, row := range kind.Table {
		if row.Name == kind.Chunks {
			partitionings = append(partitionings, []string{"chunks", "partition.table=0110100110010110"})
		} else {
			partitionings = append(partitionings, []string{string(row.Name)})
		}
	}
	for _, solver := range []string{"cdcl", "cadical", "kissat"} {
		for _, p := range partitionings {
			b.Run(solver+"/"+strings.Join(p, ","), func(b *testing.B) {
				if solver != "cdcl" {
					testkit.Tool(b, solver)
				}
				settings := append([]string{"reduce.scope=each", "solve.solver=" + solver, "partition.kind=" + p[0]}, p[1:]...)
				certify(b, drive.SortingPair(b, "Bubble", "Pancake", "5_4"), drive.Set(settings...))
			})
		}
	}
}

// BenchmarkCorruptions goes on until lrat-trim has rejected 1,000, and requires that verify rejects each of those.
func BenchmarkCorruptions(b *testing.B) {
	trim, dir := testkit.Tool(b, "lrat-trim"), drive.Sorters(b, 3, 3, "")
	drive.Lecast(b, dir, 0, append(drive.ByCubes("cdcl", "reduce.scope=each"), "--certify")...)
	path := schema.ProofLRAT.In(schema.Dir(filepath.Join(dir, "artifacts")))
	proof, err := os.ReadFile(path)
	for b.Loop() {
		var seed, rejected, stricter int
		for ; rejected < 1000; seed++ {
			if err = cmp.Or(err, os.WriteFile(path, corrupt(testkit.Random(seed), proof), 0o666)); err != nil {
				b.Fatal(err)
			}
			theirs := drive.Execute(b, dir, trim, schema.ProofCNF.In("artifacts"), path).Code != 20
			switch ours := drive.Execute(b, dir, drive.Binary, "verify", "left.aig", "right.aig"); {
			case theirs && (ours.Code != 2 || !strings.Contains(ours.Stderr, "is rejected")):
				b.Fatalf("seed %d: verify exits %d\n%s", seed, ours.Code, ours.Stderr)
			case theirs:
				rejected++
			case ours.Code != 0:
				stricter++
			}
		}
		b.ReportMetric(float64(seed), "corruptions")
		b.ReportMetric(float64(stricter), "only-verify-rejects")
	}
}

// corrupt returns a proof in LRAT with one random change: to a byte, a number, a line or its length.
func corrupt(random *rand.Rand, proof []byte) []byte {
	lines := bytes.SplitAfter(proof, []byte("\n"))
	lines = lines[:len(lines)-1]
	at := random.IntN(len(lines))
	fields := strings.Fields(string(lines[at]))
	k := random.IntN(len(fields))
	number, _ := strconv.Atoi(fields[k]) // the d of a deletion counts as 0
	switch random.IntN(9) {
	case 0:
		return proof[:random.IntN(len(proof))]
	case 1:
		flipped := slices.Clone(proof)
		flipped[random.IntN(len(proof))] ^= 1 << random.IntN(8)
		return flipped
	case 2:
		return bytes.Join(slices.Delete(lines, at, at+1), nil)
	case 3:
		return bytes.Join(slices.Insert(lines, random.IntN(len(lines)), lines[at]), nil)
	case 4:
		fields[k] = strconv.Itoa(-number)
	case 5:
		fields[k] = strconv.Itoa(number + 1 - 2*random.IntN(2))
	case 6:
		fields[k] = strconv.Itoa(random.IntN(len(lines)))
	case 7:
		fields = slices.Delete(fields, k, k+1)
	default:
		other := random.IntN(len(fields))
		fields[k], fields[other] = fields[other], fields[k]
	}
	lines[at] = []byte(strings.Join(fields, " ") + "\n")
	return bytes.Join(lines, nil)
}
