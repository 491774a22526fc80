// Searches an LTE subframe for the adapter. This header needs srsRAN's own.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef PWSRX_SRSUE_LTE_PHY_H
#define PWSRX_SRSUE_LTE_PHY_H

#include "pwsrx_srsue.hpp"
#include "srsran/srsran.h"

namespace pwsrx {

/// Broadcast blocks are small enough for one code block (TS 36.331 5.2.1.1).
struct srsue_lte_softbuffer {
  srsue_lte_softbuffer() { is_valid = srsran_softbuffer_rx_init_guru(&bits, 1, SOFTBUFFER_SIZE) == SRSRAN_SUCCESS; }
  srsue_lte_softbuffer(const srsue_lte_softbuffer&) = delete;
  ~srsue_lte_softbuffer() { srsran_softbuffer_rx_free(&bits); }

  srsran_softbuffer_rx_t bits     = {};
  bool                   is_valid = false;
};

inline srsue_pdu decode_lte_pdsch(const srsue_search& search,
                                  srsran_ue_dl_t&     ue_dl,
                                  srsran_dl_sf_cfg_t& subframe,
                                  srsran_pdsch_cfg_t& pdsch)
{
  // Never destroyed, since a PHY thread may outlive exit().
  static auto*      soft_bits  = new srsue_soft_bits<srsue_lte_softbuffer>;
  thread_local auto softbuffer = std::make_unique<srsue_lte_softbuffer>();

  int tbs = pdsch.grant.tb[0].tbs;
  if (tbs <= 0 or not softbuffer->is_valid) {
    return {};
  }
  if (not soft_bits->take(search, tbs, softbuffer)) {
    srsran_softbuffer_rx_reset(&softbuffer->bits);
  }
  pdsch.softbuffers.rx[0] = &softbuffer->bits;

  // The decoder writes the CRC after the block.
  const size_t       room_for_crc = 8;
  srsue_pdu          pdu(tbs / 8 + room_for_crc);
  srsran_pdsch_res_t results[SRSRAN_MAX_CODEWORDS] = {};
  results[0].payload                               = pdu.data();
  if (srsran_ue_dl_decode_pdsch(&ue_dl, &subframe, &pdsch, results) != SRSRAN_SUCCESS or not results[0].crc) {
    soft_bits->keep(search, tbs, softbuffer);
    return {};
  }
  pdu.resize(tbs / 8);
  return pdu;
}

/// Call it after the UE's own work on the subframe. `config` is a copy, so the UE's own grant stays as it was.
inline srsue_pdu
search_lte(const srsue_search& search, srsran_ue_dl_t& ue_dl, srsran_dl_sf_cfg_t& subframe, srsran_ue_dl_cfg_t config)
{
  uint16_t rnti = search.target == srsue_search::target_t::paging ? SRSRAN_PRNTI : SRSRAN_SIRNTI;

  // A DCI in the common search space has no carrier indicator.
  config.cfg.dci.cif_enabled               = false;
  srsran_dci_dl_t dcis[SRSRAN_MAX_DCI_MSG] = {};
  if (srsran_ue_dl_find_dl_dci(&ue_dl, &subframe, &config, rnti, dcis) < 1) {
    return {};
  }

  srsran_pdsch_cfg_t& pdsch = config.cfg.pdsch;
  if (srsran_ue_dl_dci_to_pdsch_grant(&ue_dl, &subframe, &config, &dcis[0], &pdsch.grant) != SRSRAN_SUCCESS) {
    return {};
  }
  pdsch.rnti = rnti;
  // Format 1C has no redundancy version.
  if (pdsch.grant.tb[0].rv < 0) {
    pdsch.grant.tb[0].rv = search.rv;
  }
  return decode_lte_pdsch(search, ue_dl, subframe, pdsch);
}

} // namespace pwsrx

#endif // PWSRX_SRSUE_LTE_PHY_H
