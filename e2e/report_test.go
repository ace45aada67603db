package e2e

import (
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
	"github.com/lecast/lecast/schema"
)

// viewer frames the report at a desktop's width and a phone's, since the report
// itself may run no script, and writes down what the browser made of each.
const viewer = `<!doctype html>
<iframe width="1200" height="800" src="artifacts/aggregate/report.html"></iframe>
<iframe width="360" height="800" src="artifacts/aggregate/report.html"></iframe>
<pre></pre>
<script>
onload = () => document.querySelector("pre").textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
	const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)], root = page.documentElement;
	return {
		Heading: page.querySelector("h1").textContent,
		Text: page.body.innerText,
		Names: all("tbody th").map(cell => cell.textContent),
		Foreign: all("script, img, link, iframe, object, a, b, [src], [href], [onerror]").length,
		Cells: all("svg.cone rect").length,
		Overflow: root.scrollWidth - root.clientWidth,
		Charts: all("figure").map(figure => ({
			Title: figure.querySelector("h2").textContent,
			Width: figure.querySelector("svg").getBoundingClientRect().width,
			Shapes: figure.querySelectorAll("svg path").length,
			Broken: /NaN|Inf/.test(figure.innerHTML),
		})),
	};
}));
</script>`

// rendering is the report as Chromium laid it out at one width.
type rendering struct {
	Heading, Text            string
	Names                    []string
	Foreign, Overflow, Cells int
	Charts                   []struct {
		Title  string
		Width  float64
		Shapes int
		Broken bool
	}
}

// renderReport opens the report of a run in dir, and checks what holds for every report.
func renderReport(t *testing.T, dir string) []rendering {
	t.Helper()
	chromium := testkit.Tool(t, "chromium", "chromium-browser", "google-chrome")
	page := url.URL{Scheme: "file", Path: filepath.Join(dir, "viewer.html")}
	if err := os.WriteFile(page.Path, []byte(viewer), 0o666); err != nil {
		t.Fatal(err)
	}
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + t.TempDir(),
		"--allow-file-access-from-files", "--dump-dom"}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it
	}
	browser := drive.Execute(t, dir, chromium, append(args, page.String())...)
	var renderings []rendering
	found := regexp.MustCompile(`(?s)<pre>(.*)</pre>`).FindStringSubmatch(browser.Stdout)
	if found == nil || json.Unmarshal([]byte(html.UnescapeString(found[1])), &renderings) != nil || len(renderings) != 2 {
		t.Fatalf("Chromium did not render the report:\n%s%s", browser.Stdout, browser.Stderr)
	}
	for _, r := range renderings {
		if r.Foreign > 0 || r.Overflow > 0 {
			t.Errorf("the page has %d elements that do not belong, and is %d pixels too wide", r.Foreign, r.Overflow)
		}
		for _, chart := range r.Charts {
			if chart.Width < 280 || chart.Shapes < 10 || chart.Broken {
				t.Errorf("a chart is not drawn: %+v", chart)
			}
		}
	}
	return renderings
}

func TestReportShowsTheForecast(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	drive.Lecast(t, dir, 0, "gen", "bubble", "4", "3", "-o", "bubble.aig")
	drive.Lecast(t, dir, 0, "gen", "pancake", "4", "3", "-o", "pancake.aig")
	drive.Lecast(t, dir, 0, append([]string{"estimate", "bubble.aig", "pancake.aig", "--solver", "gophersat"},
		drive.Set("reduce.scope=each", "partition.kind=balanced", "sample.size=16")...)...)
	summary, err := schema.LoadSummary(schema.Dir(filepath.Join(dir, "artifacts")))
	if err != nil {
		t.Fatal(err)
	}

	for _, r := range renderReport(t, dir) {
		var titles []string
		for _, chart := range r.Charts {
			titles = append(titles, chart.Title)
		}
		want := []string{"Wall time against cores", "Distribution of cube costs", "Weight against cost", "Sample means against sample size", "Gate balance by layer"}
		if r.Heading != summary.Estimate.Headline() || !slices.Equal(titles, want) {
			t.Errorf("got the heading %q and the charts %q", r.Heading, titles)
		}
		for _, text := range append([]string{"undecided", "16 of 256", "this machine", "Wall time, 180 cores", "Chebyshev", "too small to trust"}, summary.Warnings...) {
			if !strings.Contains(strings.ToLower(r.Text), strings.ToLower(text)) {
				t.Errorf("the page lacks %q:\n%s", text, r.Text)
			}
		}
	}
}

func TestReportKeepsNamesAsText(t *testing.T) {
	t.Parallel()
	names := []string{`<script>document.body.remove()</script>`, `"><img src=x onerror=document.body.remove()>`, `</table><b>{{.}}&amp;` + strings.Repeat("w", 300)}
	dir := t.TempDir()
	for file, output := range map[string]int{"and.aag": 6, "zero.aag": 0} {
		circuit := fmt.Sprintf("aag 3 2 0 1 1\n2\n4\n%d\n6 2 4\ni0 %s\ni1 %s\no0 %s\n", output, names[0], names[1], names[2])
		if err := os.WriteFile(filepath.Join(dir, file), []byte(circuit), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	drive.Lecast(t, dir, 1, "check", "and.aag", "zero.aag")

	for _, r := range renderReport(t, dir) {
		if r.Heading != "different" || !slices.Equal(r.Names, append(names, "literal 6")) || len(r.Charts) > 0 || r.Cells != 6 {
			t.Errorf("got the heading %q, the names %q, %d charts and %d cells", r.Heading, r.Names, len(r.Charts), r.Cells)
		}
	}
}
