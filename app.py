"""The pages, in the order of the work: plan, bring data in, compare, hand over.

Methods is for researchers. It is reached from the sidebar's Advanced, or at /methods.
"""

import streamlit as st

from planner.ui import frame


def main() -> None:
    frame.show(
        [
            st.Page("pages/plan.py", title="Plan", icon=":material/route:"),
            st.Page("pages/import_data.py", title="Import", icon=":material/upload:"),
            st.Page("pages/cities.py", title="Cities", icon=":material/location_city:"),
            st.Page("pages/compare.py", title="Compare", icon=":material/compare_arrows:"),
            st.Page("pages/risk.py", title="Risk", icon=":material/groups:"),
            st.Page("pages/export.py", title="Export", icon=":material/download:"),
            st.Page("pages/library.py", title="Library", icon=":material/folder_open:"),
            st.Page("pages/methods.py", title="Methods", visibility="hidden"),
        ]
    )


if __name__ == "__main__":
    main()
