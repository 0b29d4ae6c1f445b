"""The Audit page."""

import streamlit as st

from leastdist.hosts.app.research.run_widgets import player_link, run_chart, show_proofs, text_table
from leastdist.hosts.app.widgets import as_text, table_downloads
from leastdist.research import audit, tables
from leastdist.research.audit.claim import Claim, Outcome

COLOURS = {
    Outcome.HOLDS: "green",
    Outcome.PARTLY: "orange",
    Outcome.FAILS: "red",
    Outcome.MISPRINT: "violet",
    Outcome.BY_READING: "violet",
    Outcome.ILLEGIBLE: "gray",
    Outcome.UNCONFIRMED: "gray",
}


def show_audit() -> None:
    st.header("Summary", anchor="summary")
    summary = st.container()
    st.markdown(f"{audit.SCOPE} {tables.OCR_NOTE}")
    st.caption(tables.EXAMPLE)
    for section in audit.SECTIONS:
        with summary.container(gap="xsmall"):
            st.markdown(f"**{section}**")
            with st.spinner("Running the experiments"):
                claims = list(audit.claims(section))
            for claim in claims:
                st.markdown(
                    f"{_badge(claim)} [{as_text(claim.title)}](#{claim.name}). {as_text(claim.finding)}"
                )
        st.header(section, anchor=False)
        for claim in claims:
            _show_claim(claim)


def _show_claim(claim: Claim) -> None:
    with st.container(border=True):
        st.subheader(as_text(claim.title), anchor=claim.name)
        words, picture = st.columns(2, gap="large") if claim.plot else (st.container(), st.container())
        with words:
            st.markdown(f"**Claim.** {as_text(claim.statement)}")
            st.markdown(f"**Experiment.** {as_text(claim.experiment)}")
            st.markdown(f"**Verdict.** {_badge(claim)} {as_text(claim.finding)} {as_text(claim.detail)}")
            st.markdown("**In the player:** " + " · ".join(map(player_link, claim.replays)))
            show_proofs(claim.proofs)
        if claim.plot:
            with picture:
                run_chart(claim.plot, f"audit-{claim.name}", claim.replays.__getitem__)
        with st.expander("The numbers"):
            text_table(claim.evidence, claim.title)
            table_downloads(claim.evidence, f"audit-{claim.name}", claim.title)


def _badge(claim: Claim) -> str:
    return f":{COLOURS[claim.outcome]}-badge[{claim.outcome}]"
