package main

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
)

// labelsOf returns all that an SVG says, each label between bars.
func labelsOf(svg string) string {
	text := strings.Join(regexp.MustCompile(`<text.*</text>`).FindAllString(svg, -1), "|")
	return "|" + regexp.MustCompile(`<.*?>`).ReplaceAllString(text, "") + "|"
}

func TestALinkAndTheFlagsDrawTheSame(t *testing.T) {
	for linked, verb := range map[string]string{
		"set=q:5&until=9&init=&init=x:0.03&vs=q:2&view=phase&show=equilibria&zoom=phase.x:0..0.2": "run baek2012 --set q=5 --until 9 --also x=0.03 --vs q=2 --show usual,equilibria --zoom x=0..0.2",
		"model=competition&until=9&view=phase":                                                    "run competition --until 9 --show usual,manifolds",
		"set=q:9&until=9&view=phase,orbits&order=1 --view phase":                                  "run baek2012 --set q=9 --until 9 --show usual,orbits --order 1",
		"model=lorenz&until=9&view=series&curves=z --until 1 --log --size 9cm":                    "run lorenz --until 1 --view series --axes z --log --size 9cm",
		"view=diagram&points=5&keep=4&show=branches&max-order=1 --zoom q=2..4":                    "sweep baek2012 --points 5 --keep 4 --show branches --max-order 1 --zoom q=2..4",
		"view=basins&cells=3&until=2&zoom=basins.x:0.01..0.09 --also y=0.3":                       "basins baek2012 --until 2 --points 3 --zoom x=0.01..0.09 --also y=0.3",
		"view=map&model=nie2009&zoom=map.before:0.1..0.5":                                         "map nie2009 --show theorems --zoom before=0.1..0.5",
	} {
		got, want := succeed(t, "", "figure "+linked), succeed(t, "", verb+" --format svg")
		if got.stdout != want.stdout || strings.Contains(got.stderr+want.stderr, "option:") {
			t.Errorf("%s says %s %s\n%s says %s %s", linked, labelsOf(got.stdout), got.stderr, verb, labelsOf(want.stdout), want.stderr)
		}
	}
}

func TestAZoomSetsTheAxis(t *testing.T) {
	const line = "run - --until 9 --view series --format svg --zoom "
	if labels := labelsOf(succeed(t, sawtooth, line+"x=70..80").stdout); !strings.Contains(labels, "|70|") || !strings.Contains(labels, "|80|") {
		t.Errorf("the labels are %s", labels)
	}
	if said := succeed(t, sawtooth, line+"y=0..1").stderr; !strings.Contains(said, "zoom of y") || !strings.Contains(said, "t, x") {
		t.Errorf("a zoom of no axis gives %q", said)
	}
	swept := succeed(t, sawtooth, "sweep - --points 2 --keep 1 --zoom a=3..4 --format data").stdout
	if !strings.Contains(swept, "\n3,") || !strings.Contains(swept, "\n4,") {
		t.Errorf("the columns are\n%s", swept)
	}
}

func TestAFigureHasTheSizeAskedFor(t *testing.T) {
	// The equilibria bring notes, which must fit in too.
	const line = "figure until=5&view=phase,series&show=equilibria --size "
	for size, want := range map[string]string{
		"600x500":              `width="600" height="500"`,
		"600pxx5in":            `width="600" height="480"`,
		"254x127mm":            `width="960" height="480"`,
		"300pt":                `width="400"`,
		"7x5in --format pdf":   "/MediaBox [0 0 504.00 360.00]",
		"400x500pt --log":      `width="533.33" height="666.67"`,
		"12.7cm --view series": `width="480" height="320"`,
	} {
		if !strings.Contains(succeed(t, "", line+size).stdout, want) {
			t.Errorf("--size %s does not give %s", size, want)
		}
	}
}

func TestEveryViewIsALetteredPanel(t *testing.T) {
	for _, view := range catalog.Views() {
		// A view that the first model lacks is one for a single variable, or needs data.
		drawn := func(model string) bool {
			out := saltus(t, "model="+model+"&until=5&points=4&cells=3&length=64&max-order=1&view=series,phase,"+view.Name, "figure", "-")
			return out.code == exitOK && regexp.MustCompile(`\|\([abc]\) `+regexp.QuoteMeta(view.Title)+`\|`).MatchString(labelsOf(out.stdout))
		}
		if !slices.ContainsFunc([]string{"baek2012", "spruce-budworm", "lynx-hare"}, drawn) {
			t.Errorf("there is no panel of %s", view.Name)
		}
	}
}

func TestTheDataOfALinkIsThatOfOneView(t *testing.T) {
	out := succeed(t, "", "figure model=lorenz&until=0.1&init=x:3,y:4,z:5 --init y=7 --format data")
	if !strings.Contains(out.stdout, "0,3,7,5") || !strings.Contains(out.stderr, "the first, phase") {
		t.Errorf("got %.200s, %s", out.stdout, out.stderr)
	}
}

func TestBadFiguresAreRefused(t *testing.T) {
	for line, want := range map[string]string{
		"figure #v=1&begin&set=q:1":                     "cut short",
		"figure until=1 --size 10x10":                   "from 160×120",
		"figure until=1 --size 12furlongs":              "cannot be read",
		"figure until=1 --size 300x120":                 "too little height",
		"figure until=1 --zoom x=2..1":                  "rising range",
		"figure until=1 --view pie":                     `no view "pie"`,
		"figure until=1 --turn 30":                      "2 numbers",
		"run baek2012 --show branches --format pdf":     `no "branches" to show`,
		"run baek2012 --size 300":                       "add --format",
		"lyapunov baek2012 --also x=0.01 --format data": "no further starts",
	} {
		out := saltus(t, "", strings.Fields(line)...)
		if out.code != exitBadInput || out.stdout != "" || !strings.Contains(out.stderr, want) {
			t.Errorf("%s gives %d, %s", line, out.code, out.stderr)
		}
	}
}

func TestTheSolversModuleHasNoPDF(t *testing.T) {
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "../worker")
	list.Env = append(list.Environ(), "GOOS=js", "GOARCH=wasm")
	packages, err := list.Output()
	if err != nil || strings.Contains(string(packages), "pdf") {
		t.Errorf("%v in\n%s", err, packages)
	}
}

func TestTheExportedCommandDrawsAViewThatSolvesForItself(t *testing.T) {
	r := lab.Request{Model: "spruce-budworm"}
	spec := plot.Spec{View: "rate", Request: r, Starts: []map[string]float64{{}, {}}}
	recipe, err := plot.New(catalog.Studies(), catalog.Views()).Recipe(t.Context(), spec, r, nil)
	if err != nil {
		t.Fatal(err)
	}
	line := strings.TrimSuffix(strings.TrimPrefix(recipe.Figure, "saltus "), " > rate.svg")
	got := succeed(t, "", strings.Replace(line, "--also ''", "--also=", 1))
	if want := succeed(t, "", "figure model=spruce-budworm&view=rate&init=&init="); got.stdout != want.stdout {
		t.Errorf("%s says %s, and the link %s", line, labelsOf(got.stdout), labelsOf(want.stdout))
	}
}
