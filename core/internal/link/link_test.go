package link_test

import (
	"bytes"
	"compress/flate"
	"compress/zlib"
	"encoding/base64"
	"errors"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/lab"
	"saltus/core/internal/link"
	"saltus/core/internal/option"
)

const root = "../../../"

type values = map[string]float64

func declared() link.Declared {
	return link.Declared{Studies: catalog.Studies(), Views: catalog.Views()}
}

func read(t *testing.T, text string) link.State {
	t.Helper()
	state, warnings, err := declared().Read(text)
	if err != nil || warnings != nil {
		t.Fatalf("%s: %v %v", text, err, warnings)
	}
	return state
}

func plots(t *testing.T, text string) []link.Plot {
	t.Helper()
	found, err := declared().Plots(t.Context(), read(t, text))
	if err != nil || len(found) == 0 {
		t.Fatalf("%s: %d plots, %v", text, len(found), err)
	}
	return found
}

func matches(t *testing.T, path, pattern string) (found []string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(string(text), -1) {
		found = append(found, match[1])
	}
	return found
}

func packed(source string, wrapped bool) string {
	var data bytes.Buffer
	var w io.WriteCloser = zlib.NewWriter(&data)
	if !wrapped {
		w, _ = flate.NewWriter(&data, flate.DefaultCompression)
	}
	_, _ = io.WriteString(w, source)
	_ = w.Close()
	return base64.RawURLEncoding.EncodeToString(data.Bytes())
}

func TestThePapersLinksAreRead(t *testing.T) {
	for _, file := range []string{"figures.json", "tour.json", "claims.json"} {
		paths, _ := filepath.Glob(root + "models/*/" + file)
		count := 0
		for _, path := range paths {
			for _, text := range matches(t, path, `"link": "#?(.*?)"`) {
				plots(t, "model="+filepath.Base(filepath.Dir(path))+"&"+text)
				count++
			}
		}
		if count == 0 {
			t.Errorf("no %s has a link", file)
		}
	}
}

func TestTheStoredLinksAreRead(t *testing.T) {
	samples := matches(t, root+"web/tests/link.spec.ts", `(?m)^    "(#v=1.*)",$`)
	if len(samples) == 0 {
		t.Fatal("there are no samples")
	}
	for _, sample := range samples {
		// That sample's src only stands for a model.
		read(t, strings.Replace(sample, "src=q1A-_w", "src="+packed("x' = -x", false), 1))
	}
}

func TestEveryFormOfALinkIsRead(t *testing.T) {
	const fragment = "v=1&begin&model=nie2009&set=p:0.5&init=&init=x:1e-30&vs=baek2012,shared,q:2&zoom=phase.x:-1..0.5&after=1&max-order=3&show=&end"
	want := link.State{
		Model: "nie2009", Options: option.Values{"set": values{"p": 0.5}, "after": true, "maxOrder": 3}, Starts: []values{{}, {"x": 1e-30}},
		Compared: []link.Compared{{Model: "baek2012", Shared: true, Set: values{"q": 2}}},
		Zoom:     map[string][2]float64{"phase.x": {-1, 0.5}}, Show: []string{},
	}
	const page = "https://example.org/saltus/?from=mail#"
	for _, text := range []string{
		fragment, "#" + fragment, page + fragment, "<" + page + fragment + ">.\n", url.QueryEscape(url.QueryEscape(page + fragment)),
		page + strings.ReplaceAll(fragment, "&", "&amp;"), strings.ReplaceAll(fragment, "&", "&#38;"),
	} {
		if got := read(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %+v", text, got)
		}
	}
	for _, wrapped := range []bool{false, true} {
		if got := read(t, "model=lorenz&src="+packed("x' = -α x", wrapped)); got.Source != "x' = -α x" || got.Model != "" {
			t.Errorf("a packed model gives %+v", got)
		}
	}
}

func TestAFormulaKeepsItsCommasAndBrackets(t *testing.T) {
	for _, ending := range []string{"", ").", "&end"} {
		state, _, err := declared().Read("#under=rate,max(mean.x%2Cabs(q))" + ending)
		if want := []string{"rate", "max(mean.x,abs(q))"}; err != nil || !reflect.DeepEqual(state.Options["under"], want) {
			t.Errorf("with %q: got %q, %v", ending, state.Options["under"], err)
		}
	}
}

func TestEveryCutOfAMarkedLinkIsRefused(t *testing.T) {
	const whole = "#v=1&begin&model=baek2012&set=q:14&end"
	for end := len("#v=1&"); end < len(whole); end++ {
		_, _, err := declared().Read(whole[:end])
		if err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%s gives %v", whole[:end], err)
		}
	}
}

func TestARefusalNamesTheKeyAndTheCause(t *testing.T) {
	model := packed("x' = -x; x(0) = 1", false)
	for text, want := range map[string]string{
		"set=q:0x10&until=1":         `"set=q:0x10".*a number\.$`,
		"keep=1.5":                   `keep=1.5.*whole number.*cut short`,
		"zoom=phase.x:2..1":          `zoom.*range`,
		"set=q:1…":                   `cut short`,
		"set=w:1":                    `key set.*no parameter "w"`,
		"init=q:1":                   `key init.*no variable "q"`,
		"vs=w:1":                     `key vs.*"w"`,
		"vs=nowhere":                 `key vs.*nowhere`,
		"model=nowhere":              `key model.*nowhere`,
		"view=pie":                   `key view.*"pie".*phase`,
		"show=all":                   `key show.*"all"`,
		"under=mean.w":               `key under.*"mean.w"`,
		"color=2*hue":                `key color.*"2\*hue".*character 3`,
		"axes=x,w":                   `key axes.*"w"`,
		"param=h&param2=h":           `key param2`,
		"plane=x,x":                  `key plane`,
		"cells=1":                    `key cells`,
		"view=diagram&from=1&to=1":   `from and to must differ`,
		"view=chart&src=" + model:    `chart.*two parameters`,
		"src=" + model[:10]:          `src=.*whole model`,
		"src=" + packed("x'=", true): `key src`,
		"tour=baek2012:2&embed=1":    `key tour`,
		"https://example.org/":       `no part after a #`,
		"lorenz":                     `"lorenz" is no key`,

		"src=" + packed(strings.Repeat(" ", 1<<20), false): `src=.*256 KiB`,
	} {
		state, _, err := declared().Read(text)
		if err == nil {
			_, err = declared().Plots(t.Context(), state)
		}
		if _, refused := errors.AsType[*lab.InputError](err); !refused || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("%.40s gives %v, want %s", text, err, want)
		}
	}
}

func TestAnUnknownKeyOrVersionIsWarnedOf(t *testing.T) {
	state, warnings, err := declared().Read("v=2&veiw=map&until=9")
	if err != nil || len(warnings) != 2 || !strings.Contains(warnings[1], `"veiw"`) || state.Options["until"] != 9.0 {
		t.Errorf("got %+v, %q, %v", state, warnings, err)
	}
}

func TestASurveyHalvesTheModelsOwnRange(t *testing.T) {
	source := "src=" + packed("x' = a - x; a = 1 in [0, 8]; x(0) = 0", false) + "&view=diagram&set=a:3"
	// A range of 1 in about 1024 steps halves 8 thirteen times.
	own := plots(t, source+"&from=1.0003&to=2")[0].Own.Options
	got, _ := own["values"].([]float64)
	if len(got) != 1025 || got[0] != 1.0003 || got[1] != 1+1.0/1024 || got[1024] != 2 || len(lab.Set.In(own)) > 0 {
		t.Errorf("got %.200v", own)
	}
	if got := plots(t, source+"&from=2&to=1&points=3")[0].Own.Options["values"]; !reflect.DeepEqual(got, []float64{1, 1.5, 2}) {
		t.Errorf("three columns lie at %v", got)
	}
}
