package worker_test

import (
	"bytes"
	"context"
	"encoding/json"
	"testing"
	"time"

	"saltus/core/internal/lab"
	"saltus/core/internal/worker"
)

type rounds struct {
	lab.Header
	Sums []float64
}

// iterative has three rounds of six tasks, each of which adds its number to the sum of the round before.
func iterative(solved *int) *worker.Worker {
	solve := func(ctx context.Context, s *lab.Setting) (*rounds, error) {
		result, sum := &rounds{}, 0.0
		for range 3 {
			answers, err := s.SolveBatch(ctx, lab.Batch{Tasks: 6, Solve: func(ctx context.Context, from, to int) (answers []lab.Answer, err error) {
				// This makes the batch a slow one.
				time.Sleep(11 * time.Millisecond)
				for i := from; i < to; i++ {
					answers = append(answers, lab.Answer{Numbers: []float64{sum + float64(i)}})
					*solved++
				}
				return answers, ctx.Err()
			}})
			if err != nil {
				return nil, err
			}
			sum = 0
			for _, answer := range answers {
				sum += answer.Numbers[0]
			}
			result.Sums = append(result.Sums, sum)
		}
		return result, nil
	}
	study := lab.Study{Name: "rounds", Model: lab.NoModel, Method: lab.MethodOf(solve, nil)}
	return worker.New(&lab.Catalog{Studies: []lab.Study{study}}, nil, nil)
}

func relay(t *testing.T, w *worker.Worker, q worker.RelayQuestion, heard []byte) (answer worker.Relayed, packed []byte) {
	t.Helper()
	q.Request.Study, q.Slice = "rounds", 600000
	question, err := json.Marshal(q)
	if err != nil {
		t.Fatal(err)
	}
	message := ask(t, w, "relay", string(question), heard)
	if err := json.Unmarshal(message.JSON, &answer); err != nil {
		t.Fatal(err)
	}
	return answer, message.Bytes
}

func TestWorkersDivideEachRoundOfARelay(t *testing.T) {
	var byLeader, byHelpers int
	leader := iterative(&byLeader)
	var all, news []byte
	lead := worker.RelayQuestion{Leads: true}
	for range 100 {
		answer, packed := relay(t, leader, lead, news)
		all, news = append(all, packed[:answer.Told]...), nil
		if answer.Share == 1 {
			if result := packed[answer.Told:]; !bytes.Contains(result, []byte("[15,105,645]")) || byLeader+byHelpers != 18 || byHelpers == 0 {
				t.Errorf("got %s, with %d and %d tasks", result, byLeader, byHelpers)
			}
			return
		}
		if answer.Solved {
			lead.From = lead.To
		}
		if slow := answer.Slow; slow != nil {
			lead.Round, lead.From, lead.To = slow.Round, slow.From, slow.To
			// A new helper has to catch up with the rounds before.
			helper := iterative(&byHelpers)
			answer, news = relay(t, helper, worker.RelayQuestion{Round: slow.Round, From: slow.To, To: slow.Tasks}, all)
			if all = append(all, news...); !answer.Solved {
				t.Fatalf("the helper answers %+v", answer)
			}
			relay(t, helper, worker.RelayQuestion{Over: true}, nil)
			if answer, _ = relay(t, helper, worker.RelayQuestion{Resumes: true}, nil); !answer.Lost {
				t.Errorf("a dismissed helper answers %+v", answer)
			}
		}
	}
	t.Error("the leader never ends")
}
