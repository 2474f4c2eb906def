package manual

import (
	"slices"
	"testing"
	"testing/fstest"
)

func TestAnyPageGivesTopics(t *testing.T) {
	topics := Read(fstest.MapFS{
		"docs/ovens.md":    {Data: []byte("# Ovens\r\n\r\n## `bake`, `cool N`\r\n\r\nSee `trayful`.\r\n\r\n## Known limits\r\n\r\nOne `tray`.\r\n")},
		"docs/tutorial.md": {Data: []byte("# Tutorial\n\n## Steps\n")},
	})
	if got := topics.Names(); !slices.Equal(got, []string{"bake", "cool", "limits", "ovens"}) {
		t.Errorf("the topics are %q", got)
	}
	for name, heading := range map[string]string{"cool": "`bake`, `cool N`", "oven": "Ovens", "tray": "Known limits", "trayf": "`bake`, `cool N`", "known": "Known limits"} {
		if found := topics.Find(name); len(found) != 1 || found[0].Lines[0] != heading {
			t.Errorf("%s finds %q, want %q", name, found, heading)
		}
	}
	for _, name := range []string{"steps", "\xff"} {
		if found := topics.Find(name); len(found) > 0 {
			t.Errorf("%q finds %q", name, found)
		}
	}
}
