"""What the dashboard and the exports both draw with: colours and the timeline."""
