package main

import (
	"strings"
	"testing"
)

func TestEachAnalysisInEachFormat(t *testing.T) {
	// The numbers are those of the reference answers, or closed forms.
	for line, want := range map[string][]string{
		"verdict baek2012 --set q=14":                                {"order-4 cycle: period 29.46"},
		"map wei2012":                                                {"0.284280321", "0.942140161"},
		"orbit baek2012 --set q=14 --order 4":                        {"29.4587005", "0.17712268"},
		"branch baek2012 --param q --from 0 --to 16":                 {"0.5384615385", "7.117305620", "13.172653956", "15.232015501", "15.738024180"},
		"lyapunov - ":                                                {"-1 "},
		"spectrum - --spacing 0.125 --length 64":                     {"\n1 "},
		"equilibria wei2012":                                         {"1.34591084", "stable focus", "-0.289119774-0.338785295i"},
		"tangency wei2012 --set h=1.4":                               {"0.322631579", "0.837115786"},
		"chart - --points 2 --measure lyapunov":                      {"exponent per time", "periodic"},
		"basins wei2012 --set h=1.4 --points 5":                      {"order-1 cycle", "equilibrium, no impulse"},
		"sweep - --param d --points 2 --measure lyapunov,statistics": {"impulse rate", "x peak", " -1 "},
	} {
		t.Run(line, func(t *testing.T) {
			table := succeed(t, dosed, line).stdout
			for _, part := range want {
				if !strings.Contains(table, part) {
					t.Errorf("%q is not in\n%s", part, table)
				}
			}
			if records := fromCSV(t, dosed, line); len(records) < 2 {
				t.Errorf("the CSV is %v", records)
			}
			if study := fromJSON[map[string]any](t, dosed, line)["study"]; study != strings.Fields(line)[0] {
				t.Errorf("the study is %v", study)
			}
			if svg := succeed(t, dosed, line+" --format svg").stdout; !strings.HasSuffix(strings.TrimSpace(svg), "</svg>") || !strings.Contains(svg, "<text") {
				t.Errorf("nothing is drawn in %.200s", svg)
			}
		})
	}
}

func TestPapersInEachFormat(t *testing.T) {
	for line, want := range map[string]string{
		"check baek2012 --claims baek-q0,baek-fig1": "0.5384615",
		"theorems nie2009":                          "0.374230732",
	} {
		if table := succeed(t, "", line).stdout; !strings.Contains(table, want) {
			t.Errorf("%q is not in\n%s", want, table)
		}
		if records := fromCSV(t, "", line); len(records) < 3 {
			t.Errorf("the CSV is %v", records)
		}
	}
}
