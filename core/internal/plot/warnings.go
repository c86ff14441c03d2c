package plot

import (
	"maps"
	"slices"
	"strings"

	"saltus/core/study"
	"saltus/internal/scene"
)

// surveyOf names the study that each view gets in parts.
var surveyOf = map[string]string{"diagram": "sweep", "chart": "chart", "basins": "basins"}

// keepWarnings keeps the first warning of each kind among the parts of a survey, as the whole would.
func (p *Plotter) keepWarnings(part *study.Header, fresh bool) {
	if p.surveyWarnings == nil {
		p.surveyWarnings = map[string][]string{}
	}
	kept := p.surveyWarnings[part.Study]
	if fresh {
		kept = nil
	}
	earlier := len(kept)
	for _, warning := range part.Warnings {
		kind, _, _ := strings.Cut(warning, ": ")
		if !slices.ContainsFunc(kept[:earlier], func(known string) bool { return strings.HasPrefix(known, kind+": ") }) {
			kept = append(kept, warning)
		}
	}
	p.surveyWarnings[part.Study] = kept
}

// noteWarnings puts under a picture the warnings of the studies in it. Those of the runs and of the
// verdict stand above all the pictures.
func (j *job) noteWarnings() {
	p := j.plotter
	warnings, said := slices.Clone(p.surveyWarnings[surveyOf[j.View]]), []string{}
	for _, verb := range slices.Sorted(maps.Keys(j.Studies)) {
		if result := p.results[verb]; result != nil && j.Studies[verb] && verb != "verdict" {
			warnings = append(warnings, result.Head().Warnings...)
		}
	}
	if verdict := p.results["verdict"]; verdict != nil {
		said = withSentences(said, verdict.Head().Warnings)
	}
	for _, run := range p.latest {
		said = withSentences(said, run.Warnings)
	}
	for _, sentence := range withSentences(said, warnings)[len(said):] {
		j.Notes = append(j.Notes, scene.Plain(sentence))
	}
}

// withSentences appends those of the warnings that are new, without their kinds.
func withSentences(sentences, warnings []string) []string {
	for _, warning := range warnings {
		if _, sentence, _ := strings.Cut(warning, ": "); !slices.Contains(sentences, sentence) {
			sentences = append(sentences, sentence)
		}
	}
	return sentences
}
