// Searches an NR slot for the adapter. This header needs srsRAN's own.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_SRSUE_NR_PHY_H
#define PWSRX_SRSUE_NR_PHY_H

#include "pwsrx_srsue.hpp"
#include "srsran/common/phy_cfg_nr.h"
#include "srsran/srsran.h"

namespace pwsrx {

/// An SI message has at most 2976 bits (TS 38.331 5.2.1), which is one code block. The second allows for padding.
struct srsue_nr_softbuffer {
  srsue_nr_softbuffer()
  {
    is_valid = srsran_softbuffer_rx_init_guru(&bits, 2, SRSRAN_LDPC_MAX_LEN_ENCODED_CB) == SRSRAN_SUCCESS;
  }
  srsue_nr_softbuffer(const srsue_nr_softbuffer&) = delete;
  ~srsue_nr_softbuffer() { srsran_softbuffer_rx_free(&bits); }

  srsran_softbuffer_rx_t bits     = {};
  bool                   is_valid = false;
};

inline srsue_pdu decode_nr_pdsch(const srsue_search&      search,
                                 srsran_ue_dl_nr_t&       ue_dl,
                                 const srsran_slot_cfg_t& slot,
                                 srsran_sch_cfg_nr_t&     pdsch)
{
  // Never destroyed, since a PHY thread may outlive exit().
  static auto*      soft_bits  = new srsue_soft_bits<srsue_nr_softbuffer>;
  thread_local auto softbuffer = std::make_unique<srsue_nr_softbuffer>();

  int tbs = pdsch.grant.tb[0].tbs;
  if (tbs <= 0 or not softbuffer->is_valid) {
    return {};
  }
  if (not soft_bits->take(search, tbs, softbuffer)) {
    srsran_softbuffer_rx_reset(&softbuffer->bits);
  }
  pdsch.grant.tb[0].softbuffer.rx = &softbuffer->bits;

  // The decoder writes the CRC after the block.
  const size_t          room_for_crc = 8;
  srsue_pdu             pdu(tbs / 8 + room_for_crc);
  srsran_pdsch_res_nr_t result = {};
  result.tb[0].payload         = pdu.data();
  if (srsran_ue_dl_nr_decode_pdsch(&ue_dl, &slot, &pdsch, &result) != SRSRAN_SUCCESS or not result.tb[0].crc) {
    soft_bits->keep(search, tbs, softbuffer);
    return {};
  }
  pdu.resize(tbs / 8);
  return pdu;
}

inline srsue_pdu find_short_message(srsran_ue_dl_nr_t& ue_dl, const srsran_slot_cfg_t& slot)
{
  srsran_dci_dl_nr_t dcis[SRSRAN_MAX_DCI_MSG_NR] = {};
  int                nof_dcis =
      srsran_ue_dl_nr_find_dl_dci(&ue_dl, &slot, SRSRAN_PRNTI, srsran_rnti_type_p, dcis, SRSRAN_MAX_DCI_MSG_NR);
  for (int i = 0; i < nof_dcis; i++) {
    // The Short Messages Indicator is 2 or 3 when there is one (TS 38.212 table 7.3.1.2.1-1).
    if (dcis[i].smi >= 2) {
      return {static_cast<uint8_t>(dcis[i].sm)};
    }
  }
  return {};
}

/// Call it after the UE's own work on the slot.
inline srsue_pdu search_nr(const srsue_search&         search,
                           srsran_ue_dl_nr_t&          ue_dl,
                           const srsran_slot_cfg_t&    slot,
                           const srsran::phy_cfg_nr_t& config)
{
  if (search.target == srsue_search::target_t::paging) {
    return find_short_message(ue_dl, slot);
  }

  srsran_dci_dl_nr_t dcis[SRSRAN_MAX_DCI_MSG_NR] = {};
  int                nof_dcis =
      srsran_ue_dl_nr_find_dl_dci(&ue_dl, &slot, SRSRAN_SIRNTI, srsran_rnti_type_si, dcis, SRSRAN_MAX_DCI_MSG_NR);
  bool wants_sib1 = search.target == srsue_search::target_t::sib1;
  for (int i = 0; i < nof_dcis; i++) {
    // The system information indicator is 0 for SIB1 (TS 38.212 table 7.3.1.2.1-2).
    bool is_sib1 = dcis[i].sii == 0;
    if (is_sib1 != wants_sib1) {
      continue;
    }

    // The type of search space chooses the time allocation, and where the DMRS is counted from.
    dcis[i].ctx.ss_type       = is_sib1 ? srsran_search_space_type_common_0 : srsran_search_space_type_common_0A;
    srsran_sch_cfg_nr_t pdsch = {};
    if (srsran_ra_dl_dci_to_grant_nr(&config.carrier, &slot, &config.pdsch, &dcis[i], &pdsch, &pdsch.grant) !=
        SRSRAN_SUCCESS) {
      continue;
    }
    srsue_pdu pdu = decode_nr_pdsch(search, ue_dl, slot, pdsch);
    if (not pdu.empty()) {
      return pdu;
    }
  }
  return {};
}

} // namespace pwsrx

#endif // PWSRX_SRSUE_NR_PHY_H
