"""The Audit page."""

import streamlit as st

from leastdist.research import audit, tables
from leastdist.research.audit.claim import Claim, Outcome
from leastdist.ui.research.run_widgets import player_link, run_chart, show_proofs, text_table
from leastdist.ui.widgets import as_text, table_downloads

COLOURS = {
    Outcome.HOLDS: "green",
    Outcome.PARTLY: "orange",
    Outcome.FAILS: "red",
    Outcome.MISPRINT: "violet",
    Outcome.UNCONFIRMED: "gray",
}


def show_audit() -> None:
    st.markdown(f"Every verdict below is the outcome of an experiment run here. {tables.OCR_NOTE}")
    claims_column, misprints_column = st.columns(2, gap="large")
    st.caption(tables.EXAMPLE)
    for section in audit.SECTIONS:
        summary = (misprints_column if section == audit.MISPRINTS else claims_column).container(gap="xsmall")
        summary.markdown(f"**{section}**")
        st.header(section, anchor=False)
        with summary, st.spinner("Running the experiments"):
            claims = list(audit.claims(section))
        for claim in claims:
            summary.markdown(f"{_badge(claim)} [{as_text(claim.title)}](#{claim.name})")
            _show_claim(claim)


def _show_claim(claim: Claim) -> None:
    with st.container(border=True):
        st.subheader(as_text(claim.title), anchor=claim.name)
        words, picture = st.columns(2, gap="large") if claim.plot else (st.container(), st.container())
        with words:
            st.markdown(f"**Claim.** {as_text(claim.statement)}")
            st.markdown(f"**Experiment.** {as_text(claim.experiment)}")
            st.markdown(f"**Verdict.** {_badge(claim)} {as_text(claim.finding)}")
            st.markdown("**In the player:** " + " · ".join(map(player_link, claim.replays)))
            show_proofs(claim.proofs)
            with st.expander("The numbers"):
                text_table(claim.evidence.map(as_text))
                table_downloads(claim.evidence, f"audit-{claim.name}", claim.title)
        if claim.plot:
            with picture:
                run_chart(claim.plot, f"audit-{claim.name}", claim.replays.__getitem__)


def _badge(claim: Claim) -> str:
    return f":{COLOURS[claim.outcome]}-badge[{claim.outcome}]"
