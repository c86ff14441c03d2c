package plot

import (
	"maps"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/studies/verdict"
	"saltus/internal/scene"
)

// keepWarnings keeps the first warning of each kind among the parts of a survey, as the whole would.
func (p *Plotter) keepWarnings(part *lab.Header, fresh bool) {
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
func (j *Job) noteWarnings() {
	p := j.Plotter
	warnings, said := slices.Clone(p.surveyWarnings[j.view.Study]), []string{}
	for _, study := range slices.Sorted(maps.Keys(j.Studies)) {
		if result := p.results[study]; result != nil && j.Studies[study] {
			warnings = append(warnings, result.Head().Warnings...)
		}
	}
	if judged := p.results[verdict.Name]; judged != nil {
		said = withSentences(said, judged.Head().Warnings)
	}
	for _, run := range p.latest {
		said = withSentences(said, run.Warnings)
	}
	for _, sentence := range withSentences(said, warnings)[len(said):] {
		j.Notes = append(j.Notes, scene.Plain(j.Model.InWords(sentence, j.Measures...)))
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
