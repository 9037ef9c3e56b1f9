name: Results
description: Show the scorecard as the job's summary, and upload the site or the failed notebooks.
inputs:
  name:
    description: The name of the upload, which must differ from job to job.
    required: true
runs:
  using: composite
  steps:
    - if: always()
      run: make --silent summary >> "$GITHUB_STEP_SUMMARY"
      shell: bash
    - if: always()
      uses: actions/upload-artifact@v6
      with:
        name: ${{ inputs.name }}
        path: |
          build/scorecard.md
          build/site
          build/failed
