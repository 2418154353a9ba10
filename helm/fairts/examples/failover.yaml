# One site with a standby. First: kubectl create secret generic fairts-database --from-literal=url=postgres://USER:PASSWORD@HOST/DATABASE
store:
  type: postgres
  postgres:
    existingSecret: fairts-database
